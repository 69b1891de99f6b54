import type { ReactNode } from 'react';
import type { Gate } from '../../simulation/checks/answer';
import { classes } from '../kit/classes';

export type GateState = Gate['verdict'] | 'unreached';

export const GATE_LOOKS: Record<GateState, { colour: string; word: string }> = {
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
export function Gateway({ state, isAcross }: { state: GateState; isAcross: boolean }): ReactNode {
  return (
    <svg
      aria-hidden
      viewBox="-24 -24 48 48"
      fill="none"
      strokeLinecap="round"
      className={classes(
        'absolute top-1/2 left-1/2 -translate-1/2 overflow-visible',
        isAcross ? 'size-14' : 'size-9',
        GATE_LOOKS[state].colour,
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
