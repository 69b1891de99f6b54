import type { ReactNode } from 'react';
import { BINDER_VM_SIZE } from '../../../../simulation/binder/userspace/flavour';
import type { Box } from '../../../kit/geometry';
import { Arrow } from '../drawing/Arrow';
import { BufferBar, Bytes } from '../drawing/BufferBar';
import { WIDEST_SMALL_BUFFER } from '../drawing/bufferSpans';
import { Label, textWidth } from '../drawing/Label';
import { HUES, PAINT, type Hue } from '../drawing/paint';
import type { Point } from '../drawing/path';
import { formatBytes } from '../tones';
import { Hit } from './Hit';
import { centreOf, edgeOf, middleOf } from './layout';
import { parcelIn } from './moment';
import { bufferBox, threadBox } from './routes';
import type { ColumnProps } from './Threads';
import { methodOf } from './threadWords';

/** A line of text above a bar. The note gives way where there is no room for both. */
export function Heading({ box, note, children }: { box: Box; note?: string; children: string }): ReactNode {
  const hasRoom = note !== undefined && textWidth(children + note, 11) + (box.width > 150 ? 18 : 8) < box.width;
  return (
    <>
      <Label x={box.x} y={box.y - 9} size={box.width > 150 ? 12.5 : 11} bold room={box.width}>
        {children}
      </Label>
      {hasRoom && (
        <Label x={box.x + box.width} y={box.y - 9} size={11} anchor="end" fill={PAINT.muted}>
          {note}
        </Label>
      )}
    </>
  );
}

/** To the scale of a mapping, so that a Parcel looks like the buffer that it becomes. */
const drawnWidth = (bytes: number, of: number, { width }: Box): number =>
  Math.min(width, Math.max(WIDEST_SMALL_BUFFER, (width * bytes) / of));

export function EmptyBar({ box }: { box: Box }): ReactNode {
  return <rect {...box} rx={5} fill="none" stroke={PAINT.edge} strokeDasharray="3 4" />;
}

export function Memory({ column, view, moment }: ColumnProps): ReactNode {
  const { frame, parcel: box, memoryY, actor, facing } = column;
  const parcel = parcelIn(moment, actor.pid);
  const method = methodOf(parcel?.call);
  const hue = parcel?.isReply ? 'reply' : 'call';
  const width = drawnWidth(parcel?.message.size ?? 0, BINDER_VM_SIZE, box);
  const caption = 'ADDRESS SPACE';
  const captionWidth = textWidth(caption, 9.5) + 14;
  return (
    <>
      <path
        d={`M${box.x + captionWidth} ${memoryY + 6}H${frame.x + frame.width - 10}M${frame.x + 10} ${memoryY + 6}H${Math.max(frame.x + 10, box.x - 6)}`}
        stroke={PAINT.line}
      />
      <Label x={box.x} y={memoryY + 6} size={9.5} bold fill={PAINT.muted}>
        {caption}
      </Label>
      <Heading
        box={box}
        note={
          parcel
            ? parcel.isReply
              ? 'the reply'
              : textWidth(method, 11) + 56 < box.width
                ? method
                : 'the call'
            : 'none'
        }
      >
        Parcel
      </Heading>
      <EmptyBar box={box} />
      {parcel && (
        <Bytes
          box={{ ...box, x: facing > 0 ? box.x + box.width - width : box.x, width }}
          hue={hue}
          isFaint={parcel.isReply && !moment.flight}
          label={formatBytes(parcel.message.size)}
        />
      )}
      {view.kernel?.mapping && <Mapping column={column} view={view} moment={moment} />}
      {view.threads.map((thread) => {
        // A thread that serves a call holds a pointer into its buffer.
        const row = threadBox(column, moment, thread.tid);
        const id = moment.run.calls[thread.serving ?? -1]?.request.transactionId ?? null;
        const reply =
          moment.step.tid === thread.tid && moment.step.kind === 'read' ? moment.step.move?.from.id : undefined;
        if (!row || column.locks.length > 0 || !bufferBox(column.mapping, view, reply ?? id)) return null;
        if (Math.abs(edgeOf(box, -facing) - edgeOf(frame, -facing)) < 16) return null;
        const x = edgeOf(frame, -facing) + facing * 7;
        const points: Point[] = [
          [edgeOf(row, -facing), middleOf(row)],
          [x, middleOf(row)],
          [x, middleOf(column.mapping)],
          [edgeOf(column.mapping, -facing), middleOf(column.mapping)],
        ];
        return <Arrow key={thread.tid} points={points} colour={PAINT.ink} width={1.2} dash="1 3" />;
      })}
    </>
  );
}

/** The process's mapping and the kernel's pages: one memory, seen from both sides of the line. */
function Mapping({ column: { mapping: upper, pages, actor }, view, moment }: ColumnProps): ReactNode {
  const { size = 0, buffers = [] } = view.kernel?.mapping ?? {};
  const { verdict, flight, trace } = moment;
  const isFull = verdict?.kind === 'no-room' && verdict.spots[0]?.pid === actor.pid;
  const refused = [flight, trace].find(
    (each) => each?.isRefused && each.to === actor.pid && each.call.fault?.kind === 'no-room',
  );
  const used = buffers.reduce((sum, buffer) => sum + buffer.size, 0);
  const drawn = buffers.map((buffer) => {
    const hue: Hue = buffer.isSpent ? 'plain' : buffer.isReply ? 'reply' : 'call';
    // The driver rounds a buffer up. The label is the Parcel's size, so that it reads as the same bytes.
    const message = [flight, trace].find((each) => each?.message.transactionId === buffer.transactionId)?.message;
    return { ...buffer, hue, isFaint: buffer.isSpent, label: formatBytes((message ?? buffer).size) };
  });
  const [top, bottom] = [upper.y + upper.height, pages.y];
  const wanted = drawnWidth(refused?.message.size ?? 0, size, pages);
  const isNarrow = upper.width < 150;
  const hasOneWay = refused?.call.oneWay === true || buffers.some(({ oneWay }) => oneWay);
  return (
    <>
      <rect
        x={upper.x}
        y={top - 4}
        width={upper.width}
        height={bottom - top + 8}
        fill={HUES.call.strong}
        fillOpacity={0.07}
      />
      <path d={`M${upper.x} ${top}V${bottom}M${upper.x + upper.width} ${top}V${bottom}`} stroke={PAINT.edge} />
      {drawn.map(({ transactionId, hue }) => {
        const box = bufferBox(upper, view, transactionId);
        return (
          box && (
            <rect
              key={transactionId}
              {...box}
              y={top}
              height={bottom - top}
              fill={HUES[hue].strong}
              fillOpacity={hue === 'plain' ? 0 : 0.16}
            />
          )
        );
      })}
      <Label
        x={centreOf(upper)}
        y={top + (isNarrow ? 19 : 24)}
        size={isNarrow ? 10.5 : 12.5}
        anchor="middle"
        fill={PAINT.muted}
        room={upper.width - 6}
      >
        {isNarrow ? 'same memory' : 'the same memory'}
      </Label>
      <Heading box={upper} note="read only">
        mapping
      </Heading>
      <Heading
        box={{ ...pages, x: pages.x + 4, width: pages.width - 8 }}
        note={used > size / 64 ? `${formatBytes(size - used)} free` : formatBytes(size)}
      >
        {isNarrow ? 'pages' : 'kernel pages'}
      </Heading>
      <BufferBar box={upper} size={size} buffers={drawn} isFault={isFull} />
      <Hit
        box={pages}
        radius={5}
        moment={moment}
        spot={{ kind: 'buffer', pid: actor.pid }}
        label={`Mapping of ${actor.name}, ${used} of ${size} bytes in use`}
      >
        <BufferBar box={pages} size={size} buffers={drawn} isFault={isFull} />
      </Hit>
      {buffers.slice(0, 16).map(({ transactionId: id, size: bytes }) => {
        const box = bufferBox(pages, view, id);
        return (
          box && (
            <Hit
              key={id}
              box={box}
              radius={3}
              moment={moment}
              spot={{ kind: 'buffer', pid: actor.pid, id }}
              label={`Buffer of ${bytes} bytes in ${actor.name}`}
            />
          )
        );
      })}
      {refused && (
        <Bytes
          isFaint
          hue="error"
          label={formatBytes(refused.message.size)}
          box={{
            x: wanted > pages.width / 2 ? pages.x : centreOf(pages) - wanted / 2,
            y: pages.y + pages.height + 8,
            width: wanted,
            height: 22,
          }}
        />
      )}
      {hasOneWay && (
        <>
          <path
            d={`M${centreOf(pages)} ${pages.y - 2}v${pages.height + (refused ? 8 : 4)}`}
            stroke={isFull ? HUES.error.strong : PAINT.ink}
            strokeWidth={2}
          />
          {!isNarrow && (
            <Label
              x={centreOf(pages) + 5}
              y={middleOf(pages)}
              size={10.5}
              fill={isFull ? HUES.error.strong : PAINT.muted}
              room={pages.width / 2 - 8}
            >
              {used <= size / 2 ? 'one-way limit' : ''}
            </Label>
          )}
        </>
      )}
    </>
  );
}
