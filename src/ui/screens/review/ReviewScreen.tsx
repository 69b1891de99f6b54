import { CircleCheck, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import { keyOfChange } from '../../../analysis/review/change';
import { completed } from '../../../workspace/review/baseline';
import { storyOf, withoutRepeats } from '../../../workspace/review/summary';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { Invitation } from '../../kit/Invitation';
import { hasUnreadCode, readCodeOf, useIsReadingCode } from '../../state/codeReading';
import { addNewFiles } from '../../state/reviewActions';
import { useWorkspace } from '../../state/workspaceStore';
import { AccessPicture } from './AccessPicture';
import { ChangeGraph } from './ChangeGraph';
import { ChangeList } from './ChangeList';
import { NewCall, newCallOf } from './NewCall';
import { Opening } from './Opening';
import { Sides } from './Sides';
import { SourcePair } from './SourcePair';
import { Start } from './Start';
import { Untouched } from './Untouched';
import { useReview } from './useReview';

export function ReviewScreen(): ReactNode {
  const revision = useWorkspace((state) => state.revision);
  const shown = useReview(revision);
  const [chosenKey, choose] = useState<string | null>(null);
  const told = useMemo(() => shown && withoutRepeats(shown), [shown]);
  const story = useMemo(() => told && storyOf(told), [told]);
  const code = useWorkspace((state) => state.evaluation?.code);
  const isReadingCode = useIsReadingCode();
  const { baseline, inputs } = revision;
  const sides = useMemo(
    () => ({ before: revision.baseline ? completed(revision.baseline, revision).inputs : [], after: revision.inputs }),
    [revision],
  );

  if (!baseline) {
    return (
      <main className="flex flex-1">
        <Start />
      </main>
    );
  }
  const isReady = inputs.length > 0 && shown && told && story;
  const changes = isReady ? [...story.groups, ...story.elsewhere].flatMap((group) => group.changes) : [];
  const chosen = changes.find((change) => keyOfChange(change) === chosenKey) ?? changes[0];
  // An update may change nothing but its code, so there is no all-clear before that has been compared.
  const unread = [shown?.revision.baseline?.inputs, shown?.revision.inputs].map(
    (side) => side?.filter(hasUnreadCode) ?? [],
  );
  const isPartial = unread.flat().length > 0;
  const isPending = isPartial && (isReadingCode || shown?.revision !== revision);
  const newCall = chosen && newCallOf(chosen, code);
  const sources = chosen && <SourcePair change={chosen} sides={sides} />;

  return (
    <main className="flex min-h-0 flex-1 flex-col">
      <Sides baseline={baseline} sides={sides} apis={shown?.apis} />
      {!isReady || (isPending && !chosen) ? (
        <div className="m-auto flex flex-col items-center gap-3 p-8">
          <p className="text-muted">
            {inputs.length === 0
              ? 'Now choose or drop the new version.'
              : isPending
                ? 'Reading the code of both versions…'
                : 'Comparing…'}
          </p>
          {inputs.length === 0 && (
            <FileButton
              label="Choose the new version"
              look="primary"
              onFiles={(files) => void addNewFiles(filesFromPicker(files))}
            >
              Choose files
            </FileButton>
          )}
        </div>
      ) : shown.isUntouched ? (
        <Untouched />
      ) : (
        <div className="flex min-h-0 flex-1 flex-col lg:grid lg:grid-cols-[auto_minmax(0,1fr)] lg:grid-rows-[auto_minmax(0,1fr)]">
          <section aria-label="Summary" className="contents">
            <Opening review={told} headline={story.headline} sides={sides} isPartial={isPartial} />
            {chosen && (
              <div className="shrink-0 bg-panel lg:w-96 lg:overflow-y-auto lg:border-r xl:w-108">
                <ChangeList story={story} chosen={chosen} onChoose={(change) => choose(keyOfChange(change))} />
              </div>
            )}
          </section>
          <div className="col-start-2 flex min-h-0 min-w-0 flex-1 flex-col">
            {chosen ? (
              <>
                {chosen.access ? (
                  <AccessPicture changes={changes} chosen={chosen} />
                ) : (
                  <ChangeGraph review={shown} chosen={chosen} />
                )}
                {newCall ? (
                  <NewCall key={keyOfChange(chosen)} request={newCall}>
                    {sources}
                  </NewCall>
                ) : (
                  sources
                )}
              </>
            ) : isPartial ? (
              <Invitation
                icon={ScanSearch}
                title="The code is not compared"
                text="An update can start to use a permission that the app already held. Only its code shows that."
              >
                <Button small look="primary" onClick={() => unread.forEach(readCodeOf)}>
                  Read the code
                </Button>
              </Invitation>
            ) : (
              <Invitation
                icon={CircleCheck}
                title="The same in effect"
                text="Order, formatting and a higher version number have no effect. Change a file, an assumption or a release, and the difference shows here."
              >
                {null}
              </Invitation>
            )}
          </div>
        </div>
      )}
    </main>
  );
}
