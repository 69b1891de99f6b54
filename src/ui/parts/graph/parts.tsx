import type { ReactNode } from 'react';
import { classes } from '../../kit/classes';
import { STATUS_LOOKS, StatusIcon } from '../../kit/Status';
import { toggleSelection } from '../../state/viewStore';
import type { Lit } from './lighting';

const KIND_NAMES: Record<string, string> = {
  package: 'App ',
  permission: 'Permission ',
  'linux-group': 'Linux group ',
  gid: 'gid ',
};

function Lines({ lines }: { lines: string[] }): ReactNode {
  return lines.map((line, index) => (
    <span key={index} className="block leading-4 whitespace-pre">
      {line}
    </span>
  ));
}

export function CardBox({ placed, light }: Lit['cards'][number]): ReactNode {
  const { subject, title, caption, status, isGhost, hasNoGid, isOpening, mark } = placed.card;
  const isRow = subject.kind === 'permission' || subject.kind === 'origin';
  const isAlarming = status !== undefined && ['denied', 'unknown', 'undetermined', 'error', 'warning'].includes(status);
  const isDim = light === 'dim';
  return (
    <button
      type="button"
      aria-label={`${isOpening ? 'Opens ' : (KIND_NAMES[subject.kind] ?? '')}${[title, caption, hasNoGid && 'no gid'].filter(Boolean).join(', ')}`}
      aria-pressed={light === 'selected'}
      data-lit={light === 'selected' || light === 'lit'}
      onClick={() => toggleSelection(subject)}
      className={classes(
        'pointer-events-auto relative flex size-full items-center gap-2 rounded-lg border transition-[background-color,border-color,box-shadow] hover:border-accent',
        light === 'selected'
          ? 'border-accent bg-accent-soft ring-1 ring-accent'
          : light === 'lit'
            ? 'border-accent bg-raised shadow-card'
            : isDim
              ? 'bg-canvas'
              : 'bg-raised shadow-card',
        isGhost && 'border-dashed shadow-none',
        mark === 'gained' && '!border-warn !bg-warn-soft',
        mark === 'lost' && '!border-dashed !border-edge',
        isGhost && light !== 'lit' && light !== 'selected' && 'border-edge',
        isRow || isOpening || subject.kind === 'package' ? 'px-2 text-left' : 'justify-center px-1 text-center',
      )}
    >
      {isRow && (
        <StatusIcon
          status={mark === 'lost' ? 'dropped' : (status ?? 'note')}
          className={classes(isDim && 'opacity-60')}
        />
      )}
      <span className="min-w-0">
        <span
          className={classes(
            'block text-sm',
            subject.kind !== 'origin' && 'font-mono',
            isDim || isGhost ? 'text-muted' : 'font-semibold',
            (status === 'dropped' || mark === 'lost') && 'line-through',
          )}
        >
          <Lines lines={placed.titleLines} />
        </span>
        <span
          className={classes(
            'block text-xs',
            mark === 'gained' ? 'font-semibold text-warn' : isAlarming ? STATUS_LOOKS[status].text : 'text-muted',
          )}
        >
          <Lines lines={placed.captionLines} />
        </span>
      </span>
      {hasNoGid && (
        <span className="absolute right-1.5 bottom-[5px] rounded bg-hover px-1 text-xs text-muted">no gid</span>
      )}
    </button>
  );
}

export function FrameBox({ placed, light }: Lit['frames'][number]): ReactNode {
  const { subject, title } = placed.frame;
  return (
    <div
      className={classes(
        'size-full rounded-xl border',
        subject ? 'bg-hover/70' : 'border-dashed',
        light === 'selected' && 'border-accent ring-1 ring-accent',
      )}
    >
      {subject ? (
        <button
          type="button"
          aria-label={`Permission group ${title}`}
          aria-pressed={light === 'selected'}
          className="pointer-events-auto block w-full rounded-t-xl px-3 py-[5px] text-left font-mono text-xs font-semibold tracking-wide text-muted hover:text-accent"
          onClick={() => toggleSelection(subject)}
        >
          <Lines lines={placed.titleLines} />
        </button>
      ) : (
        <span className="block px-3 py-[5px] text-xs text-muted">{title}</span>
      )}
    </div>
  );
}

export function LinkLine({ link, light, isHeld }: Lit['links'][number]): ReactNode {
  const look = classes(
    'fill-none',
    light === 'lit'
      ? 'stroke-accent stroke-2'
      : light === 'dim'
        ? 'stroke-[color-mix(in_srgb,var(--color-edge)_55%,var(--color-canvas))] stroke-[1.25]'
        : 'stroke-edge stroke-[1.5]',
  );
  return (
    <>
      {link.trunk && <path d={link.trunk} className={look} />}
      <path d={link.path} className={look} strokeDasharray={isHeld ? undefined : '3 3'} />
    </>
  );
}
