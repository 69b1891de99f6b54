import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { OWN_CODE, RENAMED_CODE, type Reference } from '../../../../analysis/code/codeUsers';
import { groupBy, unique } from '../../../../base/collections';
import { count } from '../../../../base/words';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { shortMember } from '../../../../platform/code/descriptors';
import { Button } from '../../../kit/Button';
import { Breakable } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { canReadCode, readCodeOf, READING_CODE } from '../../../state/codeReading';
import { useJobs } from '../../../state/jobs';

/** Each caller over what it refers to. */
function Callers({ references }: { references: Reference[] }): ReactNode {
  return (
    <div className="mt-1 w-full border-l pl-2.5 [&>button]:mx-0 [&>button]:my-0.5">
      <ShowMore items={[...groupBy(references, ({ caller }) => shortMember(caller))]} first={4}>
        {(shown) => (
          <ul aria-label="Callers" className="flex flex-col gap-1 font-mono text-xs leading-4.5 wrap-anywhere">
            {shown.map(([name, own]) => (
              <li key={name} title={own[0]?.caller}>
                <Breakable>{name}</Breakable>
                {unique(own.map(({ use }) => shortMember(use.api))).map((api) => (
                  <span key={api} className="block pl-4 -indent-4 text-muted">
                    → <Breakable>{api}</Breakable>
                  </span>
                ))}
              </li>
            ))}
          </ul>
        )}
      </ShowMore>
    </div>
  );
}

/** By package. Beside the app's own code, libraries are folded. */
export function CallerList({ references, isOfOneUser }: { references: Reference[]; isOfOneUser?: boolean }): ReactNode {
  if (isOfOneUser) return <Callers references={references} />;
  return [...groupBy(references, ({ user }) => user)].map(([user, own], index) => (
    <details key={user} open={index === 0} className="w-full text-sm">
      <summary className="cursor-pointer font-medium wrap-anywhere">
        {user === OWN_CODE || user === RENAMED_CODE ? (
          user
        ) : (
          <code>
            <Breakable>{user}</Breakable>
          </code>
        )}{' '}
        <span className="font-normal text-muted">
          {count(unique(own.map(({ caller }) => shortMember(caller))).length, 'caller')}
        </span>
      </summary>
      <Callers references={own} />
    </details>
  ));
}

/** For an APK whose reading was cancelled, or that came with too many others. */
export function UnreadCode({ file }: { file: InputFile }): ReactNode {
  const isReading = useJobs(({ running }) => running.some(({ label }) => label === READING_CODE));
  return canReadCode(file) ? (
    <Button small icon={ScanSearch} disabled={isReading} onClick={() => readCodeOf([file])}>
      {isReading ? 'Reading its code…' : 'Read its code'}
    </Button>
  ) : (
    <p className="text-sm text-muted">Its code was not read. Add the APK again to see who uses this.</p>
  );
}
