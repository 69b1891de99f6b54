import { Flag } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Refusal } from '../../../analysis/explain/reading';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';
import { useWidth } from '../../kit/useWidth';
import { Gateway, Way } from '../../parts/Gateway';

const LEAST_ACROSS = 680;

function Name({ children, className }: { children: string; className: string }): ReactNode {
  return (
    <code className={classes('min-w-0 wrap-anywhere', className)}>
      <Breakable>{children}</Breakable>
    </code>
  );
}

/** The request on its way, stopped at the gate that refused it. It is drawn as Ask draws its gates. */
export function RefusalPicture({ refusal, isSure }: { refusal: Refusal; isSure: boolean }): ReactNode {
  const { from, request, gate, verdict, to } = refusal;
  const [ref, width] = useWidth();
  const isAcross = (width || window.innerWidth) >= LEAST_ACROSS;
  const stretch = classes('relative flex shrink-0 items-center', isAcross ? 'h-18 w-full' : 'min-h-11 w-14 flex-col');
  const leg = classes('flex min-w-0', isAcross ? 'flex-col items-center text-center' : 'items-stretch');
  return (
    <figure
      aria-label={`${request} from ${from} is stopped at ${gate} (${verdict}), and does not reach ${to}`}
      className="rounded-xl border bg-panel p-4 shadow-card"
    >
      <div ref={ref} className={classes('flex', isAcross ? 'items-start' : 'flex-col')}>
        <div className={classes('flex shrink-0 items-center', isAcross && 'min-h-18 max-w-1/4')}>
          <Name className="rounded-xl border border-accent px-3 py-2 text-sm font-semibold">{from}</Name>
        </div>
        <div className={classes(leg, isAcross && 'flex-2')}>
          <span className={stretch}>
            <Way isAcross={isAcross} order={0} isTravelled />
          </span>
          <Name className={classes('text-xs font-medium text-accent', isAcross ? '-mt-6 px-3' : 'self-center')}>
            {request}
          </Name>
        </div>
        <div
          className={classes(
            leg,
            'rounded-xl',
            isSure ? 'bg-bad-soft' : 'bg-warn-soft',
            isAcross && 'max-w-1/3 min-w-40 pb-2.5',
          )}
        >
          <span className={stretch}>
            <Way isAcross={isAcross} order={1} isTravelled />
            <Way isAcross={isAcross} order={2} isTravelled={false} />
            <Gateway state={isSure ? 'denied' : 'undetermined'} isAcross={isAcross} />
          </span>
          <span className={classes('flex min-w-0 flex-col justify-center', isAcross ? 'px-3' : 'py-2 pr-2')}>
            <span className="font-semibold">{gate}</span>
            <Name className={classes('text-xs font-semibold', isSure ? 'text-bad' : 'text-warn')}>{verdict}</Name>
          </span>
        </div>
        <div className={classes(leg, isAcross && 'min-w-6 flex-1')}>
          <span className={classes(stretch, !isAcross && 'min-h-4!')}>
            <Way isAcross={isAcross} order={3} isTravelled={false} />
          </span>
        </div>
        <div className={classes('flex shrink-0 items-center gap-2', isAcross ? 'min-h-18 max-w-1/4' : 'ml-2')}>
          <span className="flex size-10 shrink-0 items-center justify-center rounded-full border-2 border-dotted border-edge">
            <Flag size={16} aria-hidden className="text-edge" />
          </span>
          <Name className="text-sm text-muted">{to}</Name>
        </div>
      </div>
    </figure>
  );
}
