import { expect, it } from 'vitest';
import { HEADING, layOut } from './laneLayout';

it('keeps each process in one group, with the caller next to its server', () => {
  const lanes = [10, 11, 12, 20, 21, 22, 23, 31, 41].map((tid) => ({
    pid: tid - (tid % 10),
    tid,
    tracks: [{ rows: [0] }],
  }));
  const { bands, start } = layOut(lanes, [11, 22, 41, 23]);
  expect(bands.map((band) => band.lane?.tid ?? `p${band.pid}`).join(' ')).toBe(
    'p10 10 12 11 p20 22 23 20 21 p40 41 p30 31',
  );
  expect(start + HEADING).toBe(bands.find(({ lane }) => lane?.tid === 11).y);
});
