import { GitCompareArrows, Pin } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { Invitation } from '../../kit/Invitation';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { addOldFiles, pinAsBaseline } from '../../state/reviewActions';
import { compareVersions, describeVersions, useTwoVersions } from '../../state/versions';
import { useWorkspace } from '../../state/workspaceStore';

/** The ways into a review. */
export function Start(): ReactNode {
  const { inputs, example } = useWorkspace((state) => state.revision);
  const found = useTwoVersions();
  const pair = example ? undefined : found;
  return (
    <Invitation
      icon={GitCompareArrows}
      title="What does a change really grant?"
      text={
        pair
          ? describeVersions(pair)
          : 'Compare two versions of a project, a manifest, an APK, platform.xml or a whole device, or one version on two releases. Drop the two files here, or start with one side.'
      }
    >
      {pair && (
        <Button small look="primary" onClick={() => compareVersions(pair)}>
          Review what changed
        </Button>
      )}
      <FileButton
        look={pair ? 'plain' : 'primary'}
        label="Choose the old files"
        onFiles={(files) => void addOldFiles(filesFromPicker(files))}
      >
        {pair ? 'Choose another old version' : 'Choose the old version'}
      </FileButton>
      {!pair && (
        <>
          <FileButton
            isFolder
            label="Choose the old folder"
            onFiles={(files) => void addOldFiles(filesFromPicker(files))}
          >
            Choose an old project
          </FileButton>
          {inputs.length > 0 && (
            <Button small icon={Pin} onClick={pinAsBaseline}>
              Start from what is loaded
            </Button>
          )}
          <ExampleButton id="review" />
        </>
      )}
    </Invitation>
  );
}
