import {
  Eye,
  FolderLock,
  Folders,
  HardDrive,
  KeyRound,
  LogIn,
  Power,
  Shield,
  Ticket,
  Users,
  Zap,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { revealInvisible } from '../../../../base/words';
import type { GateKind } from '../../../../simulation/checks/answer';
import { classes } from '../../../kit/classes';
import { Breakable } from '../../../kit/Prose';
import type { GateState, Post } from './trackPlan';

const ICONS: Record<GateKind, LucideIcon> = {
  mode: KeyRound,
  selinux: Shield,
  mount: HardDrive,
  storage: FolderLock,
  group: Users,
  capability: Zap,
  permission: Ticket,
  enabled: Power,
  visibility: Eye,
  exported: LogIn,
};

const LOOKS: Record<GateState, { colour: string; word: string }> = {
  granted: { colour: 'text-good', word: 'passes' },
  denied: { colour: 'text-bad', word: 'stops it' },
  undetermined: { colour: 'text-warn', word: 'not known' },
  unreached: { colour: 'text-edge', word: 'not reached' },
};

const STEP_MS = 70;

/** A stretch of the request's way. The part that it travels is drawn in, in order. */
export function Way({
  isTravelled,
  isAcross,
  order,
}: {
  isTravelled: boolean;
  isAcross: boolean;
  order: number;
}): ReactNode {
  return (
    <span aria-hidden className={classes('relative flex-1', isAcross ? 'h-0.5 min-w-1' : 'min-h-1 w-0.5')}>
      <span className={classes('absolute inset-0 border-dotted border-edge', isAcross ? 'border-t-2' : 'border-l-2')} />
      {isTravelled && (
        <span
          style={{ transitionDelay: `${(order * STEP_MS) / 2}ms`, transitionDuration: `${STEP_MS / 2}ms` }}
          className={classes(
            'absolute -inset-px origin-top-left bg-accent transition-transform ease-linear motion-reduce:transition-none',
            isAcross ? 'starting:scale-x-0' : 'starting:scale-y-0',
          )}
        />
      )}
    </span>
  );
}

/** Two posts with a gap where it is open, one bar where it is shut. It is drawn over the way. */
function Gateway({ state, isAcross }: { state: GateState; isAcross: boolean }): ReactNode {
  return (
    <svg
      aria-hidden
      viewBox="-24 -24 48 48"
      fill="none"
      strokeLinecap="round"
      className={classes(
        'absolute top-1/2 left-1/2 -translate-1/2 overflow-visible',
        isAcross ? 'size-14' : 'size-9',
        LOOKS[state].colour,
      )}
    >
      <g transform={isAcross ? undefined : 'rotate(90)'} stroke="currentColor" strokeWidth={5}>
        {state === 'denied' ? <path d="M0-22V22" strokeWidth={6} /> : <path d="M0-22V-10M0 10V22" />}
      </g>
      {(state === 'denied' || state === 'undetermined') && (
        <>
          <circle r={10} fill="currentColor" className="stroke-panel" strokeWidth={2} />
          <path
            className="stroke-panel"
            strokeWidth={2}
            d={state === 'denied' ? 'M-3.5-3.5l7 7m0-7l-7 7' : 'M-3-2.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 1.6M0 5v.1'}
          />
        </>
      )}
    </svg>
  );
}

interface Props {
  post: Post;
  /** Its place among the gates that are drawn. */
  turn: number;
  isAcross: boolean;
  isBrief: boolean;
  isSelected: boolean;
  onSelect: () => void;
}

export function GatePost({
  post: { gate, state, title, isFold },
  turn,
  isAcross,
  isBrief,
  isSelected,
  onSelect,
}: Props): ReactNode {
  const Icon = isFold ? Folders : ICONS[gate.kind];
  const { colour, word } = LOOKS[state];
  const isTelling = state === 'denied' || state === 'undetermined';
  const summary = `${title}${gate.place ? ` ${isFold ? 'up to' : 'at'} ${gate.place}` : ''}${gate.detail ? `, ${gate.detail}` : ''}: ${word}`;
  return (
    <button
      type="button"
      aria-label={summary}
      title={summary}
      aria-pressed={isSelected}
      onClick={onSelect}
      className={classes(
        'flex min-w-0 rounded-lg transition-colors',
        isAcross ? 'flex-auto flex-col items-center pb-2' : 'items-stretch pr-2 text-left',
        isSelected
          ? state === 'denied'
            ? 'bg-bad-soft'
            : state === 'undetermined'
              ? 'bg-warn-soft'
              : 'bg-accent-soft'
          : 'hover:bg-hover',
      )}
    >
      <span
        className={classes('relative flex shrink-0 items-center', isAcross ? 'h-18 w-full' : 'min-h-9 w-14 flex-col')}
      >
        <Way isAcross={isAcross} order={2 * turn + 1} isTravelled={state !== 'unreached'} />
        <Way isAcross={isAcross} order={2 * turn + 2} isTravelled={state !== 'unreached' && state !== 'denied'} />
        <Gateway state={state} isAcross={isAcross} />
      </span>
      <span
        className={classes(
          'flex min-w-0',
          isAcross
            ? 'flex-col items-center whitespace-nowrap'
            : 'flex-1 flex-wrap content-center items-center gap-x-2 py-1',
          isAcross && (isBrief ? 'px-1.5' : 'px-2'),
          state === 'unreached' && 'text-muted',
        )}
      >
        <span className="flex min-h-4.5 items-center gap-1 text-sm font-semibold">
          <Icon size={13} aria-hidden className="shrink-0 text-muted" />
          {!isBrief && title}
        </span>
        {!isBrief && gate.detail && (
          <code className="min-w-0 text-xs wrap-anywhere text-muted">
            {isAcross ? revealInvisible(gate.detail) : <Breakable>{gate.detail}</Breakable>}
          </code>
        )}
        {isTelling && <span className={classes('text-xs font-semibold', colour)}>{word}</span>}
      </span>
    </button>
  );
}
