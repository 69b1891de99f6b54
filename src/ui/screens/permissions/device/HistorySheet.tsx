import type { ReactNode } from 'react';
import type { HistoryEntry } from '../../../../workspace/replay/replay';
import { Note, Sheet } from '../../../kit/Page';
import { Breakable, Prose } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { StatusIcon } from '../../../kit/Status';
import { stepThroughInstall } from './InstallPanel';

export function HistorySheet({ history }: { history: HistoryEntry[] }): ReactNode {
  return (
    <Sheet title="History, newest first">
      {history.length === 0 && (
        <Note>Each install, grant and reboot that you try is listed here, with its result.</Note>
      )}
      <ShowMore items={[...history.entries()].reverse()} first={20}>
        {(shown) => (
          <ol className="flex flex-col gap-3">
            {shown.map(([event, { title, refusal, why, installs }]) => (
              <li key={event} className="flex gap-2">
                <StatusIcon status={refusal ? 'error' : 'granted'} className="mt-0.5" />
                <div className="flex min-w-0 flex-col items-start gap-0.5 wrap-anywhere">
                  <p className="font-medium">
                    <Prose>{title}</Prose>
                  </p>
                  {refusal && (
                    <code className="text-sm text-bad">
                      <Breakable>{refusal}</Breakable>
                    </code>
                  )}
                  {why.map(({ text }, index) => (
                    <Note key={index}>{text}</Note>
                  ))}
                  {installs && (
                    <button type="button" className="link text-sm" onClick={() => stepThroughInstall(event, installs)}>
                      Step through it
                    </button>
                  )}
                </div>
              </li>
            ))}
          </ol>
        )}
      </ShowMore>
    </Sheet>
  );
}
