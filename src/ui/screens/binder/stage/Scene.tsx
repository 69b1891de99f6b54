import { ShieldCheck, ShieldX } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { usePlayer } from '../../../state/player';
import { Arrow } from '../drawing/Arrow';
import { Label, Tag } from '../drawing/Label';
import { PAINT } from '../drawing/paint';
import { FRAME_HEADING, ProcessFrame } from '../drawing/ProcessFrame';
import { VerdictStamp } from '../drawing/Verdict';
import { FailedStart } from './FailedStart';
import { Hit } from './Hit';
import { centreOf, columnOf, middleOf, type Layout } from './layout';
import { Memory } from './Memory';
import { wordsOf, type Moment } from './moment';
import { Motion } from './Motion';
import { OpenFile, ProcRecord, ThreadRecord } from './Records';
import { Holdings, Wires } from './References';
import { Threads } from './Threads';
import { Transactions } from './Transactions';
import { Waits } from './Waits';

interface Props {
  layout: Layout;
  moment: Moment;
}

const ABOUT_REFERENCES = ['node', 'ref', 'proxy', 'registry', 'cache', 'translate'];

export function Scene({ layout, moment }: Props): ReactNode {
  const { flight, step } = moment;
  // Until the bytes land, the world is as it was when they left.
  const isInFlight = usePlayer(({ phase }) => flight !== undefined && phase < 1);
  const views = isInFlight && flight ? flight.before : step.processes;
  const { layers } = layout;
  return (
    <>
      {layout.zygote && <Zygote layout={layout} />}
      {layout.columns.map((column) => {
        const { frame, actor } = column;
        const view = views.find(({ pid }) => pid === actor.pid);
        if (!view) return null;
        const props = { column, view, moment };
        const isManager = view.kernel?.nodes.some(({ ptr }) => ptr === 0);
        const held = actor.permissions.map((name) => name.replace(/^.*\./, '')).join(', ');
        const detail =
          moment.isAboutIdentity && held
            ? `uid ${actor.uid} · holds ${held}`
            : `pid ${actor.pid} · uid ${actor.uid}${isManager ? ' · handle 0' : ''}`;
        const isThere = view.state === 'alive' || view.state === 'frozen';
        return (
          <Fragment key={actor.pid}>
            <Hit
              box={frame}
              radius={14}
              moment={moment}
              spot={{ kind: 'process', pid: actor.pid }}
              label={`Process ${actor.name}, ${view.state}`}
            >
              <ProcessFrame box={frame} name={actor.name} detail={detail} state={view.state} />
            </Hit>
            <ProcRecord {...props} layout={layout} />
            {view.state === 'dead' && <FailedStart {...props} />}
            {isThere && <Threads {...props} />}
            {isThere && layers.has('memory') && <Memory {...props} />}
            {layers.has('references') && <Holdings {...props} />}
            {layers.has('file') && <OpenFile {...props} />}
            {layers.has('thread-record') && <ThreadRecord {...props} />}
          </Fragment>
        );
      })}
      {layers.has('references') && <Wires layout={layout} views={views} moment={moment} />}
      {layers.has('transactions') && <Transactions layout={layout} views={views} moment={moment} />}
      <Waits layout={layout} views={views} moment={moment} />
      <Motion layout={layout} moment={moment} />
      {!isInFlight && <Words layout={layout} moment={moment} />}
    </>
  );
}

/** The step's few words, or the verdict. They stand on the line between user space and kernel, where no label does. */
function Words({ layout, moment: { run, index, step, pin, pinPid, verdict, lit } }: Props): ReactNode {
  const { columns, boundary, width, layers, isCompact } = layout;
  const column =
    columnOf(
      layout,
      verdict?.spots[0]?.pid ??
        pinPid ??
        (step.kind === 'ref' || step.kind === 'queue' ? lit[0]?.pid : null) ??
        step.pid ??
        lit[0]?.pid,
    ) ?? columns[0];
  if (!column) return null;
  const neighbour = columns[columns.indexOf(column) + column.facing];
  const between = neighbour
    ? (centreOf(column.frame) + centreOf(neighbour.frame)) / 2
    : column.frame.x + (layers.has('memory') ? 20 : column.frame.width / 2);
  if (verdict) {
    const [top, bottom] = [column.rows[0], column.rows.at(-1)];
    const isInRing =
      verdict.kind === 'deadlock' && !isCompact && !layers.has('memory') && top && bottom && top !== bottom;
    const isGated = ['denied', 'policy', 'no-label'].includes(verdict.kind);
    const gate = isGated ? run.steps.findLast((each, at) => at <= index && each.gate?.isOpen === false) : undefined;
    const { x, y, width: span } = column.frame;
    return (
      <>
        {gate && (
          <Tag
            x={x + span}
            y={y - 4}
            size={11}
            hue="error"
            isSolid
            icon={ShieldX}
            within={[isCompact ? 4 : x + 12, x + span - 12]}
          >
            {wordsOf(gate, run)}
          </Tag>
        )}
        <VerdictStamp
          x={between + (verdict.kind === 'full-pool' ? column.facing * (isCompact ? 85 : 26) : 0)}
          y={isInRing ? (middleOf(top) + middleOf(bottom)) / 2 : boundary}
          word={verdict.word}
          isGood={verdict.kind === 'nested'}
          within={[4, width - 4]}
        />
      </>
    );
  }
  if (!pin || (pinPid !== undefined && column.actor.pid !== pinPid)) return null;
  const { gate, tone } = step;
  const hue = ABOUT_REFERENCES.includes(step.kind)
    ? 'reference'
    : tone === undefined || tone === 'plain'
      ? 'call'
      : tone;
  const hasOuter = layers.has('memory') || layers.has('file') || layers.has('thread-record');
  const outerEnd = column.facing > 0 ? column.inner.x : column.inner.x + column.inner.width;
  const within =
    !hasOuter || isCompact
      ? ([4, width - 4] as const)
      : column.facing > 0
        ? ([outerEnd, width] as const)
        : ([0, outerEnd] as const);
  return (
    <Tag
      x={isCompact ? between : hasOuter ? centreOf(column.inner) + column.facing * 40 : centreOf(column.frame)}
      y={boundary}
      size={isCompact ? 13 : 14}
      hue={hue}
      isSolid
      within={within}
      icon={gate && (gate.isOpen ? ShieldCheck : ShieldX)}
    >
      {pin}
    </Tag>
  );
}

function Zygote({
  layout: {
    zygote,
    columns: [child],
  },
}: {
  layout: Layout;
}): ReactNode {
  if (!zygote || !child) return null;
  const [from, to, y] = [zygote.x + zygote.width, child.frame.x, zygote.y + FRAME_HEADING / 2];
  return (
    <>
      <ProcessFrame box={zygote} name="zygote" detail="uid 0" />
      <Label
        x={centreOf(zygote)}
        y={middleOf(zygote) + 20}
        anchor="middle"
        size={13}
        fill={PAINT.muted}
        room={zygote.width - 16}
      >
        never opens /dev/binder
      </Label>
      <Label x={centreOf(zygote)} y={middleOf(child.proc)} anchor="middle" size={13} fill={PAINT.muted}>
        no binder_proc
      </Label>
      <Arrow
        points={[
          [from, y],
          [to, y],
        ]}
        colour={PAINT.ink}
        width={2}
      />
      <Label x={(from + to) / 2} y={y - 13} anchor="middle" mono bold room={to - from}>
        fork
      </Label>
    </>
  );
}
