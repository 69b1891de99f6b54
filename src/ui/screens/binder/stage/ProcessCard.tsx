import {
  BookMarked,
  Circle,
  Hourglass,
  Link2,
  LockKeyhole,
  Minus,
  Moon,
  Package,
  Pause,
  Play,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { uniqueBy } from '../../../../base/collections';
import { revealInvisible } from '../../../../base/words';
import type { ProcessView, Spot, ThreadState } from '../../../../simulation/binder/timeline';
import { classes } from '../../../kit/classes';
import { elide } from '../../../kit/wrapIdentifier';
import { placed, Slot } from './Slot';
import type { ProcessSlots } from './stageLayout';

export const THREAD_LOOKS: Record<ThreadState, { icon: LucideIcon; word: string; colour: string }> = {
  running: { icon: Play, word: 'running', colour: 'text-accent' },
  ready: { icon: Circle, word: 'ready', colour: 'text-muted' },
  idle: { icon: Moon, word: 'idle', colour: 'text-muted' },
  waiting: { icon: Hourglass, word: 'blocked', colour: 'text-warn' },
  held: { icon: Pause, word: 'busy', colour: 'text-warn' },
  locked: { icon: LockKeyhole, word: 'locked out', colour: 'text-bad' },
  resting: { icon: Minus, word: 'at rest', colour: 'text-muted' },
};

const STATE_WORDS = { unborn: 'not started', alive: '', frozen: 'frozen', dead: 'dead' };

export interface CardProps {
  slots: ProcessSlots;
  view: ProcessView;
  lit: Spot[];
}

/** A process in user space: its threads, its own objects and its proxies. */
export function ProcessCard({ slots, view, lit }: CardProps): ReactNode {
  const { name, pid, uid } = slots.actor;
  const isThere = view.state === 'alive' || view.state === 'frozen';
  return (
    <>
      <div
        style={placed(slots.user)}
        className={classes(
          'absolute rounded-lg border',
          isThere ? 'bg-raised shadow-card' : 'border-dashed border-edge',
          view.state === 'frozen' && 'border-warn',
        )}
      />
      <Slot
        box={{ x: slots.user.x + 3, y: slots.user.y + 3, width: slots.user.width - 6, height: 37 }}
        spot={{ kind: 'process', pid }}
        label={`Process ${name}, ${view.state}`}
        lit={lit}
        className="px-2"
      >
        <span className="min-w-0">
          <code className={classes('block text-sm font-semibold', !isThere && 'text-muted')}>
            {elide(name, Math.floor((slots.user.width - 22) / 7.2))}
          </code>
          <span className="block text-muted">
            {view.state !== 'alive' && (
              <b
                className={classes(
                  'font-semibold',
                  view.state === 'dead' && 'text-bad',
                  view.state === 'frozen' && 'text-warn',
                )}
              >
                {STATE_WORDS[view.state]} ·{' '}
              </b>
            )}
            {view.state === 'alive' && `pid ${pid} · `}uid {uid}
          </span>
        </span>
      </Slot>
      {view.threads.map((thread) => {
        const box = slots.threads.get(thread.tid);
        const { icon: Icon, word, colour } = THREAD_LOOKS[thread.state];
        return (
          box && (
            <Slot
              key={thread.tid}
              box={box}
              spot={{ kind: 'thread', pid, id: thread.tid }}
              label={`Thread ${thread.name} of ${name}, ${word}`}
              lit={lit}
              className={slots.hasTiles ? 'justify-center border' : 'px-1.5'}
            >
              <Icon size={12} aria-hidden className={classes('shrink-0', colour)} />
              {!slots.hasTiles && (
                <>
                  <code className="flex-1 truncate">{thread.name}</code>
                  <span className={colour}>{word}</span>
                </>
              )}
            </Slot>
          )
        );
      })}
      {uniqueBy(view.holdings.toReversed(), (holding) => holding.name).map(({ name: held, kind, handle, isHeld }) => {
        const box = slots.holdings.get(held);
        const Icon = kind === 'object' ? Package : kind === 'service' ? BookMarked : Link2;
        return (
          box && (
            <div
              key={held}
              title={`${kind} ${held}`}
              style={placed(box)}
              className="absolute flex items-center gap-1.5 rounded-[5px] bg-sunken px-1.5 text-xs whitespace-nowrap"
            >
              <Icon size={12} aria-hidden className="shrink-0 text-muted" />
              <code className={classes('flex-1 truncate', kind === 'dead proxy' && 'line-through')}>
                {revealInvisible(held)}
              </code>
              <span className={isHeld ? 'text-warn' : 'text-muted'}>
                {isHeld
                  ? 'held'
                  : handle === null
                    ? kind
                    : `${kind === 'service' ? 'handle' : kind.replace(/ proxy/, '')} ${handle}`}
              </span>
            </div>
          )
        );
      })}
    </>
  );
}
