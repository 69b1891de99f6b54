import { Play, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { OWN_CODE, RENAMED_CODE, type Reference } from '../../../../analysis/code/codeUsers';
import { groupBy, unique, uniqueBy } from '../../../../base/collections';
import { count } from '../../../../base/words';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { shortMember } from '../../../../platform/code/descriptors';
import type { CallChain } from '../../../../workspace/code/callChain';
import type { FollowRequest } from '../../../../workspace/code/followRequest';
import { Button } from '../../../kit/Button';
import { Breakable } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { followOnStage } from '../../../state/binderStore';
import { canReadCode, readCodeOf, useIsReadingCode } from '../../../state/codeReading';
import { useQuery } from '../../../state/useQuery';

interface Props {
  references: Reference[];
  request: FollowRequest;
}

function Called({
  reference: { caller, use },
  request,
  method,
}: {
  reference: Reference;
  request: FollowRequest;
  method?: string;
}): ReactNode {
  const name = <Breakable>{shortMember(use.api)}</Breakable>;
  if (!method) return <span className="block pl-4 -indent-4 text-muted">→ {name}</span>;
  return (
    <button
      type="button"
      title="Play this call"
      className="flex min-h-6 items-start gap-1.5 py-0.5 text-left text-accent hover:underline"
      onClick={() => followOnStage({ ...request, method, caller })}
    >
      <Play size={10} aria-hidden className="mt-1 shrink-0" />
      <span className="min-w-0">{name}</span>
    </button>
  );
}

/** Each caller over what it refers to. */
function Callers({ references, request, playable }: Props & { playable: CallChain['playable'] }): ReactNode {
  return (
    <div className="mt-1 w-full border-l pl-2.5 [&>button]:mx-0 [&>button]:my-0.5">
      <ShowMore items={[...groupBy(references, ({ caller }) => shortMember(caller))]} first={4}>
        {(shown) => (
          <ul aria-label="Callers" className="flex flex-col gap-1 font-mono text-xs leading-4.5 wrap-anywhere">
            {shown.map(([name, own]) => (
              <li key={name} title={own[0]?.caller}>
                <Breakable>{name}</Breakable>
                {uniqueBy(own, ({ use }) => shortMember(use.api)).map((reference) => (
                  <Called
                    key={reference.use.api}
                    reference={reference}
                    request={request}
                    method={playable.find(({ api }) => api === reference.use.api)?.method}
                  />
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
export function CallerList({ references, request, isOfOneUser }: Props & { isOfOneUser?: boolean }): ReactNode {
  const chain = useQuery('callChain', request);
  const shared = { request, playable: chain?.permission === request.permission ? chain.playable : [] };
  if (isOfOneUser) return <Callers references={references} {...shared} />;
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
      <Callers references={own} {...shared} />
    </details>
  ));
}

/** For an APK whose reading was cancelled, or that came with too many others. */
export function UnreadCode({ file }: { file: InputFile }): ReactNode {
  const isReading = useIsReadingCode();
  return canReadCode(file) ? (
    <Button small icon={ScanSearch} disabled={isReading} onClick={() => readCodeOf([file])}>
      {isReading ? 'Reading its code…' : 'Read its code'}
    </Button>
  ) : (
    <p className="text-sm text-muted">Its code was not read. Add the APK again to see who uses this.</p>
  );
}
