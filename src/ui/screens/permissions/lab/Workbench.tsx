import { useMemo, useState, type ReactNode } from 'react';
import type { ChainLink } from '../../../../analysis/permissionLinks';
import { baseName } from '../../../../base/source';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Note } from '../../../kit/Page';
import { StatusIcon } from '../../../kit/Status';
import { Graph } from '../../../parts/graph/Graph';
import { MOST_DRAWN, type Picture } from '../../../parts/graph/usePicture';
import { writeFiles } from '../../../state/fileActions';
import { useQuery } from '../../../state/useQuery';
import { useWorkspace } from '../../../state/workspaceStore';
import { Editor } from './Editor';
import { LAB_ROLES, labPath, type LabRole } from './labFiles';
import { firstRecipe, tryRecipe } from './RecipeForm';

interface Props {
  permission: string;
  links: ChainLink[];
  evaluation: Evaluation;
  picture: Picture;
}

/** The three edits side by side, over the chain that they make. */
export function Workbench({ permission, links, evaluation, picture }: Props): ReactNode {
  const { api } = evaluation;
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  // A file keeps its editor while a half-typed edit makes it unreadable.
  const [edited, setEdited] = useState<Partial<Record<LabRole, string>>>({});
  const starter = useQuery('recipe', firstRecipe(api));
  const entries = useMemo(
    () =>
      picture.all
        .map(({ account, chains }) => ({ account, chains: chains.filter(({ via }) => via.name === permission) }))
        .filter(({ chains }) => chains.length > 0)
        .slice(0, MOST_DRAWN),
    [picture.all, permission],
  );
  const missing = links.find((link) => !link.holds && link.title !== 'Granted') ?? links.find((link) => !link.holds);
  return (
    <>
      <div className="col-span-full grid gap-3 @3xl:grid-cols-3">
        {LAB_ROLES.map(([role, title]) => {
          const path = edited[role] ?? labPath(role, inputs, api);
          const file = inputs.find((input) => input.path === path);
          const problem = file?.status === 'read' ? file.warnings[0] : file?.problem;
          const edit = (text: string): void => {
            setEdited({ ...edited, [role]: path });
            void writeFiles({ [path]: text });
          };
          return (
            <section
              key={role}
              aria-label={title}
              className="flex min-w-0 flex-col overflow-hidden rounded-xl border bg-panel shadow-card"
            >
              <h2 className="border-b px-3 py-1.5 text-sm wrap-anywhere">
                <b className="font-semibold">{title}</b> <code className="text-xs text-muted">{baseName(path)}</code>
              </h2>
              <Editor label={baseName(path)} text={file?.text ?? ''} isXml={role !== 'aids'} onChange={edit} />
              {problem && (
                <p role="alert" className="flex-1 border-t bg-bad-soft px-3 py-1.5 text-sm wrap-anywhere">
                  Line {problem.line ?? 1}: {problem.cause} {problem.remedy}
                </p>
              )}
            </section>
          );
        })}
      </div>
      {permission ? (
        <ol aria-label="Links of the chain" className="col-span-full grid gap-3 @lg:grid-cols-2 @3xl:grid-cols-4">
          {links.map((link) => (
            <li
              key={link.title}
              className={classes(
                'rounded-xl border px-3 py-2',
                link === missing ? 'border-bad bg-bad-soft' : 'bg-panel',
              )}
            >
              <p className="flex items-center gap-1.5 font-semibold">
                <StatusIcon status={link.holds ? 'granted' : link === missing ? 'denied' : 'dropped'} />
                {link === missing
                  ? `Not ${link.title.toLowerCase()}: the missing link`
                  : link.holds
                    ? link.title
                    : `Not ${link.title.toLowerCase()}`}
              </p>
              <Note>{link.text}</Note>
            </li>
          ))}
        </ol>
      ) : (
        <div className="col-span-full flex flex-col items-center gap-2 p-6 text-center">
          <Note>
            A permission with its own gid takes three edits to the platform. Type them above, or start from a set that
            works.
          </Note>
          {typeof starter === 'object' && (
            <Button look="primary" onClick={() => tryRecipe(starter, api)}>
              Start from a working set
            </Button>
          )}
        </div>
      )}
      {entries.length > 0 && (
        <div className="col-span-full flex h-56 flex-col overflow-hidden rounded-xl border max-lg:h-72">
          <Graph entries={entries} openings={evaluation.openings} />
        </div>
      )}
    </>
  );
}
