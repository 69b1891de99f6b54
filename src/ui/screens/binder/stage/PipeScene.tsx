import { Fragment, type ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { usePlayer } from '../../../state/player';
import { Arrow } from '../drawing/Arrow';
import { Bytes } from '../drawing/BufferBar';
import { Label, Tag } from '../drawing/Label';
import { HUES, PAINT } from '../drawing/paint';
import type { Point } from '../drawing/path';
import { ProcessFrame } from '../drawing/ProcessFrame';
import { ThreadChip } from '../drawing/ThreadChip';
import { formatBytes } from '../tones';
import { centreOf, middleOf, type Layout } from './layout';
import { EmptyBar, Heading } from './Memory';
import type { Moment } from './moment';
import { Flight } from './Motion';
import { THREAD_LOOKS } from './threadWords';

/** The same two processes, joined by a pipe. */
export function PipeScene({ layout, moment: { run, index, step } }: { layout: Layout; moment: Moment }): ReactNode {
  const isInFlight = usePlayer(({ phase }) => step.kind === 'copy' && phase < 1);
  const pipe = (isInFlight ? run.steps[index - 1] : step)?.pipe;
  const [writer, reader] = layout.columns;
  if (!pipe || !writer || !reader) return null;
  const width = Math.min(writer.mapping.width, layout.width / 3);
  const buffer = { x: (layout.width - width) / 2, y: middleOf(writer.proc) - 4, width, height: writer.mapping.height };
  const y = middleOf(buffer);
  const foot = (box: Box): Point => [centreOf(box), box.y + box.height + 2];
  const copies: Point[][] = [
    [foot(writer.mapping), [centreOf(writer.mapping), y], [buffer.x - 10, y]],
    [[buffer.x + width + 10, y], [centreOf(reader.mapping), y], foot(reader.mapping)],
  ];
  const bytes = formatBytes(pipe.bytes);
  const place = (box: Box, title: string, isFull: boolean, rise = 0): ReactNode => (
    <>
      <Heading box={{ ...box, y: box.y - rise }}>{title}</Heading>
      {isFull ? <Bytes box={box} hue="call" label={bytes} /> : <EmptyBar box={box} />}
    </>
  );
  return (
    <>
      {layout.columns.map(({ actor, frame, rows: [row] }) => {
        const thread = step.processes.find(({ pid }) => pid === actor.pid)?.threads[0];
        return (
          <Fragment key={actor.pid}>
            <ProcessFrame box={frame} name={actor.name} detail={`pid ${actor.pid} · uid ${actor.uid}`} />
            {row && thread && (
              <ThreadChip
                box={row}
                name={thread.name}
                pose={THREAD_LOOKS[thread.state].pose}
                says={thread.state === 'idle' ? 'asleep in read()' : THREAD_LOOKS[thread.state].word}
              />
            )}
          </Fragment>
        );
      })}
      <rect
        x={buffer.x - 10}
        y={buffer.y - 8}
        width={width + 20}
        height={buffer.height + 16}
        rx={10}
        fill={PAINT.panel}
        stroke={PAINT.edge}
        strokeWidth={1.5}
      />
      {place(writer.mapping, 'the message', true)}
      {place(buffer, 'the pipe’s buffer', pipe.inKernel, 10)}
      {place(reader.mapping, 'its own buffer', pipe.inReader)}
      {copies.slice(0, step.pipe?.copies).map((points, copy) => (
        <Fragment key={copy}>
          {step.kind === 'copy' && copy + 1 === step.pipe?.copies ? (
            <Flight points={points} hue="call" bytes={bytes} />
          ) : (
            <Arrow points={points} colour={HUES.call.strong} width={4} />
          )}
          <Label
            x={((points[0]?.[0] ?? 0) + (points[2]?.[0] ?? 0)) / 2}
            y={y + 26}
            anchor="middle"
            size={14}
            bold
            fill={HUES.call.strong}
          >
            {copy === 0 ? 'copy 1: write()' : 'copy 2: read()'}
          </Label>
        </Fragment>
      ))}
      {step.kind === 'serve' && (
        <Tag x={layout.width / 2} y={layout.boundary} size={14} hue="error" isSolid>
          {`${pipe.copies} copies, and no uid`}
        </Tag>
      )}
    </>
  );
}
