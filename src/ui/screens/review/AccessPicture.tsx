import { Lock as Locked, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyOfChange, type Change, type Lock } from '../../../analysis/review/change';
import { shortPermission } from '../../../platform/names';
import { waysIn, type WayIn } from '../../../workspace/review/waysIn';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';

const MOST_WAYS = 3;
const MARKS: Partial<Record<Change['kind'], string>> = {
  'component-exposed': '+ opened',
  'component-closed': '− closed',
  'permission-declared': '+ declared',
  'permission-undeclared': '− no longer declared',
};
const CARD = 'min-w-0 rounded-lg border px-2.5 py-1.5 text-sm wrap-anywhere';
const PLAIN = 'bg-raised shadow-card';
const GAINED = 'border-warn bg-warn-soft';
const GONE = 'border-dashed border-edge text-muted';

function Line({ isOpen }: { isOpen: boolean }): ReactNode {
  return (
    <span
      aria-hidden
      className={classes('border-edge max-sm:ml-5 max-sm:h-3 max-sm:border-l sm:border-t', !isOpen && 'border-dashed')}
    />
  );
}

function LockCard({ lock, look, mark }: { lock: Lock; look: string; mark?: string }): ReactNode {
  const { permission, level = 'not declared here', asksUser, mode } = lock;
  const Icon = permission ? Locked : LockOpen;
  const terms = [mode && `to ${mode}`, permission && level, asksUser && 'asks the user', mark];
  return (
    <div className={classes(CARD, 'flex gap-1.5', look)}>
      <Icon size={14} aria-hidden className="mt-0.5 shrink-0" />
      <div className="min-w-0">
        {permission ? (
          <code className="font-medium">
            <Breakable>{shortPermission(permission)}</Breakable>
          </code>
        ) : (
          'No permission'
        )}
        <p className="text-xs text-muted">{terms.filter(Boolean).join(' · ')}</p>
      </div>
    </div>
  );
}

function Way({ change, access: { component, before, after }, standsFor }: WayIn): ReactNode {
  const isOpen = after.length > 0;
  const isRelocked = isOpen && before.length > 0;
  const markOf = ({ permission }: Lock): string | undefined => {
    const declaration = standsFor.find(({ name, access }) => name === permission && !access?.component);
    return declaration && MARKS[declaration.kind];
  };
  return (
    <li className="grid sm:grid-cols-[auto_2rem_minmax(0,1fr)_2rem_minmax(0,1fr)] sm:items-center">
      <p className={classes(CARD, PLAIN)}>Other apps</p>
      <Line isOpen={isOpen} />
      <div className="flex flex-col gap-1">
        {before.map((lock) => (
          <LockCard key={`old ${lock.mode}`} lock={lock} look={GONE} mark={isRelocked ? '− before' : markOf(lock)} />
        ))}
        {after.map((lock) => {
          const mark = isRelocked ? '+ now' : markOf(lock);
          return <LockCard key={`new ${lock.mode}`} lock={lock} look={mark ? GAINED : PLAIN} mark={mark} />;
        })}
      </div>
      {component && (
        <>
          <Line isOpen={isOpen} />
          <div className={classes(CARD, isRelocked ? PLAIN : isOpen ? GAINED : GONE)}>
            <code className="font-medium">
              <Breakable>{change.name}</Breakable>
            </code>
            <p className="text-xs text-muted">
              {[component, !isRelocked && MARKS[change.kind]].filter(Boolean).join(' · ')}
            </p>
          </div>
        </>
      )}
    </li>
  );
}

/** The way in that the chosen change is about, and a few of its neighbours. */
export function AccessPicture({ changes, chosen }: { changes: Change[]; chosen: Change }): ReactNode {
  const ways = waysIn(changes);
  const place = ways.findIndex(({ standsFor }) => standsFor.includes(chosen));
  const first = place - (place % MOST_WAYS);
  return (
    <section aria-label="Ways in" className="shrink-0 p-4 pt-2">
      <h3 className="mb-2 eyebrow">
        Ways in
        {ways.length > MOST_WAYS && `, ${first + 1} to ${Math.min(ways.length, first + MOST_WAYS)} of ${ways.length}`}
      </h3>
      <ul className="flex max-w-4xl flex-col gap-2 max-sm:gap-4">
        {ways.slice(first, first + MOST_WAYS).map((way) => (
          <Way key={keyOfChange(way.change)} {...way} />
        ))}
      </ul>
    </section>
  );
}
