import { Skull, Snowflake } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { Label } from './Label';
import { HUES, PAINT } from './paint';

/** What is drawn inside a frame starts this far below its top. */
export const FRAME_HEADING = 50;

interface Props {
  box: Box;
  name: string;
  /** As in "pid 600 · uid 1000". */
  detail: string;
  state?: 'unborn' | 'alive' | 'frozen' | 'dead';
}

const STATES = {
  alive: { stroke: PAINT.edge, word: null, icon: null },
  unborn: { stroke: PAINT.edge, word: 'not started', icon: null },
  frozen: { stroke: HUES.call.strong, word: 'frozen', icon: Snowflake },
  dead: { stroke: HUES.error.strong, word: 'dead', icon: Skull },
};

export function ProcessFrame({ box, name, detail, state = 'alive' }: Props): ReactNode {
  const { stroke, word, icon: Icon } = STATES[state];
  const isThere = state === 'alive' || state === 'frozen';
  const room = box.width - (Icon ? 52 : 24);
  return (
    <g>
      <rect
        {...box}
        rx={14}
        fill={state === 'frozen' ? HUES.call.soft : isThere ? PAINT.panel : PAINT.canvas}
        stroke={stroke}
        strokeDasharray={isThere ? undefined : '5 5'}
      />
      <Label x={box.x + 12} y={box.y + 19} size={16} mono bold room={room} fill={isThere ? PAINT.ink : PAINT.muted}>
        {name}
      </Label>
      <Label x={box.x + 12} y={box.y + 37} fill={Icon ? stroke : PAINT.muted} bold={Icon !== null} room={room}>
        {state === 'frozen' ? `frozen · ${detail}` : (word ?? detail)}
      </Label>
      {Icon && <Icon x={box.x + box.width - 34} y={box.y + 12} size={22} color={stroke} />}
    </g>
  );
}
