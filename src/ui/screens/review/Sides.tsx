import { ArrowRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { unique } from '../../../base/collections';
import { baseName } from '../../../base/source';
import { listed, revealInvisible } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { describeProblem } from '../../../formats/problem';
import { API_LEVELS, releaseName } from '../../../platform/releases';
import { isProjectFile } from '../../../workspace/review/namesakes';
import type { Baseline, Review } from '../../../workspace/review/review';
import type { Action } from '../../../workspace/workspace';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { addNewFiles, addOldFiles } from '../../state/reviewActions';
import { act, revise } from '../../state/workspaceStore';

interface SideProps {
  title: string;
  files: InputFile[];
  api: number | undefined;
  onRelease: (api: number) => void;
  children: ReactNode;
}

/** A project is known by its folder. */
const nameOf = (file: InputFile): string =>
  isProjectFile(file) ? file.path.replace(/\/.*/, '/') : baseName(file.path);

function SideBar({ title, files, api, onRelease, children }: SideProps): ReactNode {
  const failed = files.flatMap((file) => (file.status === 'read' ? [] : file.problem));
  return (
    <section aria-label={title} className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2.5 gap-y-1">
      <h2 className="eyebrow">{title}</h2>
      <code className="min-w-28 flex-1 text-sm wrap-anywhere max-sm:basis-3/4">
        {revealInvisible(listed(unique(files.map(nameOf)), 'and', 3)) || 'nothing'}
      </code>
      {api !== undefined && (
        <select
          aria-label={`Release ${title.toLowerCase()}`}
          className="field h-7 text-sm"
          value={api}
          onChange={({ target }) => onRelease(Number(target.value))}
        >
          {API_LEVELS.toReversed().map((level) => (
            <option key={level} value={level}>
              {releaseName(level)}
            </option>
          ))}
        </select>
      )}
      {children}
      {failed[0] && (
        <p role="alert" className="basis-full text-sm wrap-anywhere text-bad">
          {revealInvisible(describeProblem(failed[0]))}
        </p>
      )}
    </section>
  );
}

export function Sides({
  baseline,
  inputs,
  apis,
}: {
  baseline: Baseline;
  inputs: InputFile[];
  apis: Review['apis'] | undefined;
}): ReactNode {
  const toRelease = (api: number): Action => ({ type: 'set-device', changes: { api } });
  const setOldRelease = (api: number): void =>
    void revise((revision) => ({
      ...revision,
      actions: [...revision.actions, toRelease(apis?.after ?? api)],
      baseline: { ...baseline, actions: [...baseline.actions, toRelease(api)] },
    }));
  return (
    <div className="flex shrink-0 gap-x-4 gap-y-2 border-b bg-panel px-4 py-2 max-lg:flex-col lg:items-center">
      <SideBar title="Before" files={baseline.inputs} api={apis?.before} onRelease={setOldRelease}>
        <FileButton label="Choose the old files" onFiles={(files) => void addOldFiles(filesFromPicker(files))}>
          Files
        </FileButton>
        <FileButton
          isFolder
          label="Choose the old folder"
          onFiles={(files) => void addOldFiles(filesFromPicker(files))}
        >
          Folder
        </FileButton>
      </SideBar>
      <ArrowRight size={16} aria-hidden className="shrink-0 text-muted max-lg:hidden" />
      <SideBar title="After" files={inputs} api={apis?.after} onRelease={(api) => act(toRelease(api))}>
        <FileButton
          label="Choose the new files"
          look={inputs.length === 0 ? 'primary' : 'plain'}
          onFiles={(files) => void addNewFiles(filesFromPicker(files))}
        >
          Files
        </FileButton>
        <FileButton
          isFolder
          label="Choose the new folder"
          onFiles={(files) => void addNewFiles(filesFromPicker(files))}
        >
          Folder
        </FileButton>
        <Button
          small
          look="quiet"
          icon={X}
          label="End the comparison"
          onClick={() => void revise((revision) => ({ ...revision, baseline: undefined }))}
        />
      </SideBar>
    </div>
  );
}
