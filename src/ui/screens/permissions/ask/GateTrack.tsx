import { Flag } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { revealInvisible } from '../../../../base/words';
import { typeOf } from '../../../../simulation/selinux/context';
import type { Reply } from '../../../../workspace/results/reply';
import { classes } from '../../../kit/classes';
import { Breakable } from '../../../kit/Prose';
import { STATUS_LOOKS } from '../../../kit/Status';
import { useWidth } from '../../../kit/useWidth';
import { Way } from '../../../parts/Gateway';
import { GatePost } from './GatePost';
import { planTrack } from './trackPlan';

/** What stands in `selected` for the process itself. */
export const ASKER = -1;

interface Props {
  reply: Reply;
  selected: number;
  onSelect: (index: number) => void;
}

/** The request on its way from the process to what it wants, through each gate in order. */
export function GateTrack({ reply, selected, onSelect }: Props): ReactNode {
  const [ref, width] = useWidth();
  const [unfolded, setUnfolded] = useState<string>();
  const { stations, isAcross } = planTrack(reply, width || window.innerWidth, unfolded !== reply.sentence);
  const { asker, verdict, verb } = reply;
  const drawn: unknown[] = stations.flatMap(({ posts }) => posts);
  const gap = (order: number, isTravelled: boolean, className: string): ReactNode => (
    <span
      className={classes('flex shrink-0 items-center', isAcross ? `mt-7 h-18 ${className}` : 'h-2.5 w-14 flex-col')}
    >
      <Way isAcross={isAcross} order={order} isTravelled={isTravelled} />
    </span>
  );
  return (
    <div
      ref={ref}
      role="group"
      aria-label="The gates, in order"
      className={classes('flex', isAcross ? 'items-start' : 'flex-col')}
    >
      <div className={classes('flex shrink-0', isAcross && 'min-h-32 items-center')}>
        <button
          type="button"
          aria-pressed={selected === ASKER}
          onClick={() => onSelect(ASKER)}
          className={classes(
            'flex flex-col rounded-xl border border-accent px-3 py-2 text-left transition-colors hover:bg-accent-soft',
            isAcross ? 'w-41' : 'w-full',
            selected === ASKER && 'bg-accent-soft',
          )}
        >
          <code className="text-sm font-semibold wrap-anywhere">
            <Breakable>{asker?.name ?? ''}</Breakable>
          </code>
          <code className="text-xs text-muted">uid {asker?.uid}</code>
          {asker?.context && <code className="text-xs wrap-anywhere text-muted">{typeOf(asker.context)}</code>}
        </button>
      </div>
      {stations.map(({ name, posts, isBrief }, at) => {
        const order = 2 * drawn.indexOf(posts[0]);
        const isReached = posts[0]?.state !== 'unreached';
        return (
          <Fragment key={`${at} ${name}`}>
            {gap(order, isReached, at === 0 ? 'w-3' : 'w-1.5')}
            <div
              className={classes(
                'flex flex-col rounded-xl bg-sunken ring-1 ring-line',
                isAcross && 'self-stretch',
                isAcross && !isBrief && 'flex-auto',
              )}
            >
              <div
                className={classes('flex', isAcross ? 'h-7 items-end justify-center px-2.5 whitespace-nowrap' : 'pr-2')}
              >
                {!isAcross && (
                  <span className="flex w-14 shrink-0 flex-col items-center">
                    <Way isAcross={false} order={order} isTravelled={isReached} />
                  </span>
                )}
                <code
                  className={classes(
                    'min-w-0 text-sm font-semibold wrap-anywhere',
                    !isAcross && name && 'pt-1.5',
                    !isReached && 'text-muted',
                  )}
                >
                  {revealInvisible(name)}
                </code>
              </div>
              <div className={classes('flex flex-1', !isAcross && 'flex-col')}>
                {posts.map((post) => (
                  <GatePost
                    key={post.index}
                    post={post}
                    turn={drawn.indexOf(post)}
                    isAcross={isAcross}
                    isBrief={isBrief}
                    isSelected={selected === post.index}
                    onSelect={() => (post.isFold ? setUnfolded(reply.sentence) : onSelect(post.index))}
                  />
                ))}
              </div>
            </div>
          </Fragment>
        );
      })}
      {gap(2 * drawn.length + 1, verdict !== 'denied', 'w-4')}
      <div className={classes('flex shrink-0 items-center', isAcross ? 'mt-11 w-10 flex-col gap-1' : 'ml-2 gap-2')}>
        <span
          className={classes(
            'flex size-10 items-center justify-center rounded-full border-2',
            verdict === 'denied'
              ? 'border-dotted border-edge'
              : `border-current ${STATUS_LOOKS[verdict].text} ${STATUS_LOOKS[verdict].fill}`,
          )}
        >
          <Flag size={16} aria-hidden className={classes(verdict === 'denied' && 'text-edge')} />
        </span>
        <span className="text-center text-sm font-medium text-muted">{verb.replace(/ .*/, '')}</span>
      </div>
    </div>
  );
}
