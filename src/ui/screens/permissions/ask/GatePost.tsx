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
import { GATE_LOOKS, Gateway, Way } from '../../../parts/Gateway';
import type { Post } from './trackPlan';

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
  const wouldRefuse = state === 'unreached' && gate.verdict === 'denied';
  const { colour, word } = wouldRefuse ? { ...GATE_LOOKS.denied, word: 'also shut' } : GATE_LOOKS[state];
  const isTelling = state === 'denied' || state === 'undetermined' || (wouldRefuse && !isBrief);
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
