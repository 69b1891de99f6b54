import { Download } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Patch } from '../../../../analysis/lab/platformPatch';
import { releaseName } from '../../../../platform/releases';
import { Button } from '../../../kit/Button';
import { CodeBlock } from '../../../kit/CodeBlock';
import { download } from '../../../kit/download';
import { Note, Sheet } from '../../../kit/Page';
import { useView } from '../../../state/viewStore';

export function PatchSheet({ patch: { patch, command, notes }, api }: { patch: Patch; api: number }): ReactNode {
  const isWanted = useView(({ route }) => route[2] === 'patch');
  const sheet = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isWanted) sheet.current?.scrollIntoView({ block: 'nearest' });
  }, [isWanted]);
  return (
    <div ref={sheet}>
      <Sheet
        title={`Patch for ${releaseName(api)}`}
        tools={
          <Button small icon={Download} disabled={!patch} onClick={() => download('permission.patch', patch)}>
            Download
          </Button>
        }
      >
        {patch ? (
          <>
            <CodeBlock isPatch label="the patch">
              {patch}
            </CodeBlock>
            <Note>From the top of the source tree:</Note>
            <CodeBlock label="the command">{command}</CodeBlock>
          </>
        ) : (
          <Note>These files add no permission, mapping or group to the stock release.</Note>
        )}
        {notes.map((note) => (
          <Note key={note}>{note}</Note>
        ))}
      </Sheet>
    </div>
  );
}
