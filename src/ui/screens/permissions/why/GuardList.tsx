import type { ReactNode } from 'react';
import type { Guard } from '../../../../platform/code/guards';
import { Breakable } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { select } from '../../../state/viewStore';

/** Services and providers, each over the methods that need the permission there. One with no name is its methods alone. */
export function GuardList({ guards }: { guards: Guard[] }): ReactNode {
  return guards.map(({ kind, name, methods }) => (
    <div key={name} className="w-full text-sm wrap-anywhere empty:hidden">
      {name && (
        <button type="button" className="link" onClick={() => select({ kind: 'checker', name })}>
          {kind !== 'system' && <span className="font-normal text-muted">{kind} </span>}
          <code>
            <Breakable>{name}</Breakable>
          </code>
        </button>
      )}
      {methods.length > 0 && (
        <div className="mt-1 border-l pl-2.5 [&>button]:mx-0 [&>button]:my-0.5">
          <ShowMore items={methods} first={guards.length > 2 ? 2 : 5}>
            {(shown) => (
              <ul aria-label="Methods that need it" className="font-mono text-xs leading-4.5">
                {shown.map((method) => (
                  <li key={method}>
                    <Breakable>{method}</Breakable>
                  </li>
                ))}
              </ul>
            )}
          </ShowMore>
        </div>
      )}
    </div>
  ));
}
