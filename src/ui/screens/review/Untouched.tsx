import { Equal } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../kit/Button';
import { Invitation } from '../../kit/Invitation';
import { compareVersions, describeVersions, useTwoVersions } from '../../state/versions';

/** Stands in place of a verdict, which someone might take for an approval. */
export function Untouched(): ReactNode {
  const pair = useTwoVersions();
  return (
    <Invitation
      icon={Equal}
      title="Nothing has been changed yet"
      text={`Both sides hold the same files. ${pair ? describeVersions(pair) : 'Drop the new version here, or change a file, an assumption or a release.'}`}
    >
      {pair && (
        <Button small look="primary" onClick={() => compareVersions(pair)}>
          Review what changed
        </Button>
      )}
    </Invitation>
  );
}
