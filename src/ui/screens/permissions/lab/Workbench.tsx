import { useMemo, useState, type ReactNode } from 'react';
import type { ChainLink } from '../../../../analysis/permissionLinks';
import { permissionNameFault } from '../../../../analysis/permissionRecipe';
import { unique } from '../../../../base/collections';
import { baseName } from '../../../../base/source';
import type { InputFile } from '../../../../formats/intake/inputFile';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { TextField } from '../../../kit/fields';
import { Graph } from '../../../parts/graph/Graph';
import { MOST_DRAWN, type Picture } from '../../../parts/graph/usePicture';
import { writeFiles } from '../../../state/fileActions';
import { useQuery } from '../../../state/useQuery';
import { useWorkspace } from '../../../state/workspaceStore';
import { ChainLinks } from './ChainLinks';
import { Editor } from './Editor';
import { customPermissions, LAB_ROLES, labPath, renamed, testAppPath, type LabRole } from './labFiles';
import { PatchSheet } from './PatchSheet';

interface Props {
  permission: string;
  links: ChainLink[];
  evaluation: Evaluation;
  picture: Picture;
}

/** The edits and the app that tries them, beside the chain that they make and the patch that holds them. */
export function Workbench({ permission, links, evaluation, picture }: Props): ReactNode {
  const { api, packages } = evaluation;
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  // A file keeps its editor while a half-typed edit makes it unreadable.
  const [edited, setEdited] = useState<Partial<Record<LabRole, string>>>({});
  const patch = useQuery('editedPatch');
  const entries = useMemo(
    () =>
      picture.all
        .map(({ account, chains }) => ({ account, chains: chains.filter(({ via }) => via.name === permission) }))
        .filter(({ chains }) => chains.length > 0)
        .slice(0, MOST_DRAWN),
    [picture.all, permission],
  );
  const panes = LAB_ROLES.map(([role, title]) => {
    const path =
      edited[role] ?? (role === 'app' ? testAppPath(inputs, packages, permission, api) : labPath(role, inputs, api));
    return { role, title, path, file: inputs.find((input) => input.path === path) };
  });
  const files = panes.flatMap(({ file }) => file ?? []);
  const tester = packages.find(({ computed }) => files.some(({ path }) => path === computed?.app.source.file));
  const unknown = tester?.computed?.grants.flatMap(({ name, state }) => (state === 'unknown' ? name : [])) ?? [];
  const [one, other, ...more] = unique([...customPermissions(inputs), ...unknown]);
  const isHalfRenamed = one && other && more.length === 0 && links.some(({ holds }) => !holds);
  const rename = (from: string, to: string): void => void writeFiles(renamed(files, from, to));
  return (
    <>
      <div className="flex min-w-0 flex-col gap-3">
        {permission && (
          <TextField
            label="Permission"
            hint="A new name goes into each file below."
            value={permission}
            check={permissionNameFault}
            onChange={(name) => rename(permission, name)}
          />
        )}
        {panes.map(({ role, ...pane }) => (
          <Pane
            key={role}
            {...pane}
            isXml={role !== 'aids'}
            onChange={(text) => {
              setEdited({ ...edited, [role]: pane.path });
              void writeFiles({ [pane.path]: text });
            }}
          />
        ))}
      </div>
      <div className="flex min-w-0 flex-col gap-3">
        {permission && <ChainLinks links={links} />}
        {isHalfRenamed && (
          <div className="flex flex-wrap items-center gap-2 rounded-xl bg-warn-soft px-3 py-2 text-sm">
            <p className="w-full">The files use two names. If they mean one permission:</p>
            {[[one, other] as const, [other, one] as const].map(([to, from]) => (
              <Button key={to} small onClick={() => rename(from, to)}>
                Use {to} in all
              </Button>
            ))}
          </div>
        )}
        {entries.length > 0 && (
          <div className="flex flex-col overflow-hidden rounded-xl border lg:h-56">
            <Graph entries={entries} openings={evaluation.openings} opensAll />
          </div>
        )}
        {patch && <PatchSheet patch={patch} api={api} />}
      </div>
    </>
  );
}

interface PaneProps {
  title: string;
  path: string;
  file: InputFile | undefined;
  isXml: boolean;
  onChange: (text: string) => void;
}

function Pane({ title, path, file, isXml, onChange }: PaneProps): ReactNode {
  const problem = file?.status === 'read' ? file.warnings[0] : file?.problem;
  return (
    <section aria-label={title} className="overflow-hidden rounded-xl border bg-panel shadow-card">
      <h2 className="border-b px-3 py-1.5 text-sm wrap-anywhere">
        <b className="font-semibold">{title}</b> <code className="text-xs text-muted">{baseName(path)}</code>
      </h2>
      <Editor label={baseName(path)} text={file?.text ?? ''} isXml={isXml} onChange={onChange} />
      {problem && (
        <p role="alert" className="border-t bg-bad-soft px-3 py-1.5 text-sm wrap-anywhere">
          Line {problem.line ?? 1}: {problem.cause} {problem.remedy}
        </p>
      )}
    </section>
  );
}
