// All that moves. Only these components follow the clock, so a frame redraws little.
import { Stamp } from 'lucide-react';
import type { ReactNode } from 'react';
import { usePlayer } from '../../../state/player';
import { Arrow } from '../drawing/Arrow';
import { Bytes } from '../drawing/BufferBar';
import { Label, Tag } from '../drawing/Label';
import { HUES, type Hue } from '../drawing/paint';
import { lengthOf, travelled, type Point } from '../drawing/path';
import { formatBytes } from '../tones';
import { columnOf, edgeOf, type Layout } from './layout';
import { FOLLOWS_HANDLE, type Delivery, type Moment } from './moment';
import { commandRoute, deliveryRoute, nodesOf } from './routes';

function useProgress(): number {
  const phase = usePlayer((state) => state.phase);
  return phase * phase * (3 - 2 * phase);
}

interface FlightProps {
  points: Point[];
  hue: Hue;
  bytes: string;
  /** Where the driver stamps the call, as a share of the way, and with what. */
  stamp?: { share: number; text: string };
}

/** Bytes on their way, with the line that they leave behind. */
export function Flight({ points, hue, bytes, stamp }: FlightProps): ReactNode {
  const progress = useProgress();
  const trail = travelled(points, progress);
  const [x, y] = trail.at(-1) ?? [0, 0];
  const colour = HUES[hue].strong;
  if (progress >= 1) return <Arrow points={points} colour={colour} width={4} />;
  return (
    <>
      <Arrow points={trail} colour={colour} width={4} hasHead={false} />
      <g data-testid="packet" transform={`translate(${x} ${y})`}>
        <Bytes box={{ x: -36, y: -12, width: 72, height: 24 }} hue={hue} label={bytes} />
        {stamp && progress > stamp.share && (
          <Tag x={0} y={-22} size={11} hue={hue} icon={Stamp} mono>
            {stamp.text}
          </Tag>
        )}
      </g>
    </>
  );
}

function Signal({ points, hue, isOnWire }: { points: Point[]; hue: Hue; isOnWire?: boolean }): ReactNode {
  const progress = useProgress();
  const [x, y] = travelled(points, progress).at(-1) ?? [0, 0];
  const colour = HUES[hue].strong;
  return (
    <>
      {!isOnWire && <Arrow points={points} colour={colour} dash="1 4" width={1.8} />}
      {progress < 1 && (
        <circle cx={x} cy={y} r={6} fill={colour} stroke={colour} strokeWidth={8} strokeOpacity={0.25} />
      )}
    </>
  );
}

function Passage({ layout, moment, delivery }: { layout: Layout; moment: Moment; delivery: Delivery }): ReactNode {
  const { call, message, isReply, isRefused, from } = delivery;
  const points = deliveryRoute(layout, moment, delivery);
  const hasMemory = layout.layers.has('memory');
  const [sender, turn, bend] = [columnOf(layout, from), points?.[2], points?.[3]];
  const isFlying = delivery === moment.flight;
  if (!points || !sender || !turn || !bend || (!isFlying && !hasMemory && !isRefused)) return null;
  const hue = isRefused ? 'error' : isReply ? 'reply' : 'call';
  const side = Math.sign(bend[0] - turn[0]);
  const stampX = layout.isCompact ? (turn[0] + bend[0]) / 2 : edgeOf(sender.frame, side) + side * 30;
  const uid = `uid ${sender.actor.uid}`;
  const isStamped = hasMemory && !isReply && !isRefused;
  const share = (lengthOf(points.slice(0, 3)) + Math.abs(stampX - turn[0])) / lengthOf(points);
  const words = isRefused ? 'the driver refuses it' : isReply ? 'the reply: one copy' : 'the one copy';
  const colour = HUES[hue].strong;
  return (
    <>
      {isFlying ? (
        <Flight
          points={points}
          hue={hue}
          bytes={hasMemory ? formatBytes(message.size) : isReply ? 'reply' : 'call'}
          stamp={isStamped ? { share, text: uid } : undefined}
        />
      ) : (
        <g opacity={isRefused ? 1 : 0.4}>
          <Arrow points={points} colour={colour} width={3} dash={isRefused ? '7 7' : undefined} />
        </g>
      )}
      {(hasMemory || isRefused) && (
        <Label
          x={isStamped ? stampX : (turn[0] + bend[0]) / 2}
          y={layout.lane + 22}
          anchor="middle"
          size={layout.isCompact ? 13 : 15}
          bold
          fill={colour}
        >
          {isStamped ? `${words}, stamped ${uid}${call.oneWay ? ', one-way' : ''}` : words}
        </Label>
      )}
      {isStamped && <Stamp x={stampX - 9} y={layout.lane - 23} size={18} color={colour} />}
    </>
  );
}

export function Motion({ layout, moment }: { layout: Layout; moment: Moment }): ReactNode {
  const { run, step, flight, trace, isStill } = moment;
  const delivery = flight ?? trace;
  const command = commandRoute(layout, moment);
  const call = step.label === FOLLOWS_HANDLE && !isStill ? run.calls[step.call ?? -1] : undefined;
  const wire =
    call &&
    nodesOf(layout)
      .flatMap(({ wires }) => wires)
      .find(({ name, holder }) => name === call.object && holder.actor.pid === call.from.pid);
  return (
    <g pointerEvents="none">
      {delivery && <Passage layout={layout} moment={moment} delivery={delivery} />}
      {command && <Signal points={command} hue={step.tone ?? 'call'} />}
      {wire && <Signal isOnWire points={wire.legs.flat()} hue="call" />}
    </g>
  );
}
