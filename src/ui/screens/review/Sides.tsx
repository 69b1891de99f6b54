import { ArrowLeftRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { listed, revealInvisible } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { describeProblem } from '../../../formats/problem';
import { API_LEVELS, releaseName } from '../../../platform/releases';
import type { Baseline, Review } from '../../../workspace/review/review';
import { sideNames } from '../../../workspace/review/sideNames';
import type { Action } from '../../../workspace/workspace';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { addNewFiles, addOldFiles, swapSides } from '../../state/reviewActions';
import { revise } from '../../state/workspaceStore';

interface SideProps {
  title: string;
  files: InputFile[];
  others: InputFile[];
  api: number | undefined;
  onRelease: (api: number) => void;
  children: ReactNode;
}

function SideBar({ title, files, others, api, onRelease, children }: SideProps): ReactNode {
  const failed = files.flatMap((file) => (file.status === 'read' ? [] : file.problem));
  const { own, shared } = sideNames(files, others);
  return (
    <section aria-label={title} className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2.5 gap-y-1">
      <h2 className="eyebrow">{title}</h2>
      <p className="min-w-28 flex-1 text-sm wrap-anywhere max-sm:basis-3/4">
        <code>{revealInvisible(listed(own, 'and', 3)) || 'nothing'}</code>
        {shared.length > 0 && (
          <span className="text-muted" title={revealInvisible(listed(shared, 'and', 12))}>
            {' '}
            and {shared.length} unchanged
          </span>
        )}
      </p>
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
  sides: { before, after },
  apis,
}: {
  baseline: Baseline;
  sides: Record<'before' | 'after', InputFile[]>;
  apis: Review['apis'] | undefined;
}): ReactNode {
  const toRelease = (api: number): Action => ({ type: 'set-device', changes: { api } });
  // Both are set, since a side that states no release would follow the other.
  const setReleases = (oldApi: number, api: number): void =>
    void revise((revision) => ({
      ...revision,
      actions: [...revision.actions, toRelease(api)],
      baseline: { ...baseline, actions: [...baseline.actions, toRelease(oldApi)] },
    }));
  return (
    <div className="flex shrink-0 gap-x-4 gap-y-2 border-b bg-panel px-4 py-2 max-lg:flex-col lg:items-center">
      <SideBar
        title="Before"
        files={before}
        others={after}
        api={apis?.before}
        onRelease={(api) => setReleases(api, apis?.after ?? api)}
      >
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
        <Button small look="quiet" icon={ArrowLeftRight} label="Swap before and after" onClick={swapSides} />
      </SideBar>
      <SideBar
        title="After"
        files={after}
        others={before}
        api={apis?.after}
        onRelease={(api) => setReleases(apis?.before ?? api, api)}
      >
        <FileButton
          label="Choose the new files"
          look={after.length === 0 ? 'primary' : 'plain'}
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
