import { AppWindow, OctagonX, Target, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Refusal } from '../../../analysis/explain/reading';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';

function Party({ icon: Icon, name, isReached }: { icon: LucideIcon; name: string; isReached: boolean }): ReactNode {
  return (
    <div
      className={classes(
        'flex max-w-full shrink-0 items-center gap-2 rounded-lg border px-3 py-2 font-mono text-sm @2xl:max-w-[25%]',
        isReached ? 'bg-raised shadow-card' : 'border-dashed border-edge text-muted',
      )}
    >
      <Icon size={16} aria-hidden className={classes('shrink-0', isReached && 'text-accent')} />
      <span className="min-w-0 wrap-anywhere">
        <Breakable>{name}</Breakable>
      </span>
    </div>
  );
}

/** The request on its way, stopped at the gate that refused it. */
export function RefusalPicture({ refusal: { from, request, gate, verdict, to } }: { refusal: Refusal }): ReactNode {
  return (
    <figure
      aria-label={`${request} from ${from} is stopped at ${gate} (${verdict}), and does not reach ${to}`}
      className="flex flex-col items-center rounded-xl border bg-sunken p-5 @2xl:flex-row"
    >
      <Party icon={AppWindow} name={from} isReached />
      <div className="flex min-w-0 flex-[3] flex-col items-center self-stretch @2xl:grid @2xl:grid-rows-[1fr_auto_1fr]">
        <span aria-hidden className="h-3 w-0.5 bg-accent @2xl:hidden" />
        <code className="px-2 text-center text-xs font-medium wrap-anywhere text-accent @2xl:self-end @2xl:pb-1">
          <Breakable>{request}</Breakable>
        </code>
        <span aria-hidden className="flex flex-col items-center @2xl:flex-row">
          <span className="h-3 w-0.5 bg-accent @2xl:h-0.5 @2xl:flex-1" />
          <span className="border-x-5 border-t-8 border-x-transparent border-t-accent @2xl:-rotate-90" />
        </span>
      </div>
      <div className="flex max-w-full shrink-0 flex-col items-center gap-1 rounded-xl border-2 border-bad bg-bad-soft px-4 py-3 text-center @2xl:max-w-[30%]">
        <OctagonX size={22} aria-hidden className="text-bad" />
        <span className="font-semibold">{gate}</span>
        <code className="text-sm wrap-anywhere text-bad">
          <Breakable>{verdict}</Breakable>
        </code>
      </div>
      <span
        aria-hidden
        className="h-6 border-l-2 border-dotted border-edge @2xl:h-0 @2xl:min-w-6 @2xl:flex-1 @2xl:border-t-2 @2xl:border-l-0"
      />
      <Party icon={Target} name={to} isReached={false} />
    </figure>
  );
}
