import { expect, it } from 'vitest';
import { inputsOf } from '../../../../../test/device';
import { ringOf } from '../../../../../test/dumps';
import { inspectInputs } from '../../../../workspace/capture/inspectInputs';
import { namesIn } from './names';
import { pictureOf } from './waitPicture';

it.each([
  [3, 390, false],
  [4, 390, true],
  [8, 390, true],
  [4, 1100, false],
])('%i processes in %i px are stacked: %s', async (size, room, isStacked) => {
  const inspection = await inspectInputs(await inputsOf({ state: ringOf(size) }));
  const picture = pictureOf(inspection.findings[0].tids, inspection, namesIn(inspection), room);
  expect([picture.isStacked, picture.arrows.length]).toEqual([isStacked, size]);
  expect(room / picture.width).toBeGreaterThan(0.75);
  for (const [x] of picture.arrows.flatMap(({ points }) => points)) expect(x).toBeLessThan(picture.width);
});
