import { Fragment, type ReactNode } from 'react';
import type { ProcessView } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { Arrow } from '../drawing/Arrow';
import { Label } from '../drawing/Label';
import { HUES, PAINT } from '../drawing/paint';
import { Halo, Hit } from './Hit';
import { centreOf, middleOf, type Column, type Layout } from './layout';
import type { Moment } from './moment';
import { nodesOf } from './routes';
import type { ColumnProps } from './Threads';

const { strong: AMBER, soft: AMBER_SOFT } = HUES.reference;

/** Whether the step files, finds or makes this holding. */
function isToldOf(
  { step, isStill }: Moment,
  pid: number,
  { name, kind, handle }: ProcessView['holdings'][number],
): boolean {
  if (isStill || step.pid !== pid) return false;
  if (step.kind === 'proxy') return step.label.endsWith(` ${handle}`);
  return step.kind === 'cache' ? kind === 'cached proxy' : step.kind === 'registry' && step.label.includes(`"${name}"`);
}

/** A process's own objects, which are solid, and its proxies, which are hollow. */
export function Holdings({ column, view, moment }: ColumnProps): ReactNode {
  return column.holdingBoxes.map((box, place) => {
    const holding = view.holdings.findLast(({ name }) => name === column.holdings[place]);
    if (!holding) return null;
    const { name, kind, handle } = holding;
    const isObject = kind === 'object';
    const ink = isObject ? PAINT.panel : kind === 'dead proxy' ? HUES.error.strong : AMBER;
    const [x, room] = [centreOf(box), box.width - 8];
    const what =
      kind === 'service'
        ? `${room > 90 ? 'name → ' : ''}handle ${handle}`
        : room > 120 && !isObject
          ? `${kind} · handle ${handle}`
          : kind;
    return (
      <g key={name}>
        {isToldOf(moment, view.pid, holding) && <Halo box={box} hue="reference" />}
        <rect {...box} rx={8} fill={isObject ? AMBER : PAINT.panel} stroke={isObject ? AMBER : ink} strokeWidth={1.5} />
        <Label x={x} y={box.y + 13} anchor="middle" size={13} mono bold room={room} fill={isObject ? ink : PAINT.ink}>
          {kind === 'service' ? `"${name}"` : handle === 0 && room < 90 ? 'handle 0' : name}
        </Label>
        <Label x={x} y={box.y + 28} anchor="middle" size={11} room={room} fill={ink}>
          {what}
        </Label>
      </g>
    );
  });
}

function Pill({
  box,
  isSolid,
  isDead,
  children,
}: {
  box: Box;
  isSolid?: boolean;
  isDead?: boolean;
  children: string;
}): ReactNode {
  const colour = isDead ? HUES.error.strong : AMBER;
  return (
    <>
      <rect
        {...box}
        rx={12}
        fill={isDead ? HUES.error.soft : isSolid ? AMBER_SOFT : PAINT.panel}
        stroke={colour}
        strokeWidth={isSolid ? 2 : 1.2}
        strokeDasharray={isDead ? '4 3' : undefined}
      />
      <Label x={centreOf(box)} y={middleOf(box)} anchor="middle" mono bold fill={colour} room={box.width - 12}>
        {children}
      </Label>
    </>
  );
}

/** Proxy → ref → node → object. The line is there for as long as the ref is, and is bold while a call uses it. */
export function Wires({ layout, views, moment }: { layout: Layout; views: ProcessView[]; moment: Moment }): ReactNode {
  const viewOf = ({ actor }: Column): ProcessView | undefined => views.find(({ pid }) => pid === actor.pid);
  const call = moment.run.calls[moment.step.call ?? -1];
  const prefix = layout.layers.has('thread-record') ? 'binder_' : '';
  const nodes = nodesOf(layout);
  // The narrowest decides, so that all refs on a stage read alike.
  const narrowest = Math.min(...nodes.flatMap(({ wires }) => wires.map(({ ref }) => ref.width)));
  const refWords = narrowest > 130 ? `${prefix}ref · handle` : narrowest > 92 ? 'ref · handle' : 'ref';
  return nodes.map(({ name, owner, box, rise, wires }) => {
    const node = viewOf(owner)?.kernel?.nodes.find((each) => each.name === name);
    const held = wires.flatMap((wire) => {
      const ref = viewOf(wire.holder)?.kernel?.refs.findLast((each) => each.name === name);
      const { pid } = wire.holder.actor;
      const proxy = viewOf(wire.holder)?.holdings.findLast((each) => each.name === name);
      const isUsed = (call?.object === name && call.from.pid === pid) || (proxy && isToldOf(moment, pid, proxy));
      return ref
        ? {
            ...wire,
            id: ref.id,
            handle: ref.handle,
            hasProxy: proxy !== undefined,
            width: isUsed || moment.lit.some(({ kind, id }) => kind === 'ref' && id === ref.id) ? 3 : 1.3,
          }
        : [];
    });
    const isWide = box.width > 130;
    return (
      <Fragment key={name}>
        {node && rise.length > 0 && (
          <Arrow
            points={rise}
            colour={AMBER}
            width={Math.max(1.3, ...held.map(({ width }) => width))}
            hasHead={!layout.isCompact}
          />
        )}
        {held.map(({ holder: { actor }, legs: [down, across], ref, id, handle, hasProxy, width }) => (
          <Fragment key={id}>
            {hasProxy && down.length > 0 && <Arrow points={down} colour={AMBER} width={width} hasHead={false} />}
            <Arrow
              points={across}
              colour={node ? AMBER : HUES.error.strong}
              width={width}
              dash={node ? undefined : '4 5'}
            />
            <Hit
              box={ref}
              radius={12}
              hue="reference"
              moment={moment}
              spot={{ kind: 'ref', pid: actor.pid, id }}
              label={`Ref of ${actor.name} to ${name}, handle ${handle}`}
            >
              <Pill box={ref}>{`${refWords} ${handle}`}</Pill>
            </Hit>
          </Fragment>
        ))}
        {node && (
          <Hit
            box={box}
            radius={12}
            hue="reference"
            moment={moment}
            spot={{ kind: 'node', pid: owner.actor.pid, id: node.id }}
            label={`Node of ${name} in ${owner.actor.name}`}
          >
            <Pill box={box} isSolid>
              {isWide ? `${prefix}node · ${node.ptr === 0 ? 'handle 0' : name}` : 'node'}
            </Pill>
          </Hit>
        )}
        {!node && held.length > 0 && (
          <Pill box={box} isDead>
            dead node
          </Pill>
        )}
      </Fragment>
    );
  });
}
