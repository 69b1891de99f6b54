import { CircleCheck, GitCompareArrows, Pin } from 'lucide-react';
import type { ReactNode } from 'react';
import { useState } from 'react';
import { keyOfChange } from '../../../analysis/review/change';
import { uniqueBy } from '../../../base/collections';
import { withoutRepeats } from '../../../workspace/review/summary';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { Invitation } from '../../kit/Invitation';
import { addOldFiles, pinAsBaseline } from '../../state/reviewActions';
import { useWorkspace } from '../../state/workspaceStore';
import { ChangeGraph } from './ChangeGraph';
import { ChangeList } from './ChangeList';
import { Sides } from './Sides';
import { SourcePair } from './SourcePair';
import { useReview } from './useReview';

export function ReviewScreen(): ReactNode {
  const revision = useWorkspace((state) => state.revision);
  const shown = useReview(revision);
  const [chosenKey, choose] = useState<string | null>(null);
  const { baseline, inputs } = revision;

  if (!baseline) {
    return (
      <main className="flex flex-1">
        <Invitation
          icon={GitCompareArrows}
          title="What does a change really grant?"
          text="Compare two versions of a manifest, an APK, platform.xml or a whole device, or one version on two releases. Drop the two files here, or start with one side."
        >
          <FileButton
            look="primary"
            label="Choose the old files"
            onFiles={(files) => void addOldFiles(filesFromPicker(files))}
          >
            Choose the old version
          </FileButton>
          {inputs.length > 0 && (
            <Button small icon={Pin} onClick={pinAsBaseline}>
              Start from what is loaded
            </Button>
          )}
          <ExampleButton id="review" />
        </Invitation>
      </main>
    );
  }
  const isReady = inputs.length > 0 && shown !== undefined;
  const told = shown && withoutRepeats(shown);
  const changes = isReady && told ? [...told.changes, ...told.elsewhere] : [];
  const chosen = changes.find((change) => keyOfChange(change) === chosenKey) ?? changes[0];
  const sides = {
    before: uniqueBy([...baseline.inputs, ...inputs], ({ path }) => path).filter(({ path }) =>
      shown?.oldPaths.includes(path),
    ),
    after: inputs,
  };

  return (
    <main className="flex min-h-0 flex-1 flex-col">
      <Sides baseline={baseline} inputs={inputs} apis={shown?.apis} />
      {!isReady ? (
        <p className="m-auto p-8 text-muted">
          {inputs.length === 0 ? 'Now choose or drop the new version.' : 'Comparing…'}
        </p>
      ) : (
        <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
          <ChangeList
            review={told ?? shown}
            sides={sides}
            chosen={chosen}
            onChoose={(change) => choose(keyOfChange(change))}
          />
          <div className="flex min-h-0 min-w-0 flex-1 flex-col">
            {chosen ? (
              <>
                <ChangeGraph review={shown} chosen={chosen} />
                <SourcePair change={chosen} sides={sides} />
              </>
            ) : (
              <Invitation
                icon={CircleCheck}
                title="The same on both sides"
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
