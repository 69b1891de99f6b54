// What prompts, what is broken and what leads to a gid is always open. The rest opens as far as the window has room.
import type { Evaluation } from '../../../workspace/results/assessor';
import { appCard, userCards } from './cards';
import type { BandName, Entry } from './chains';
import { layOut, type Plan } from './layout';
import { columnsOf } from './measure';
import { bandsOf, type Frame } from './rows';

export interface Fit {
  plan: Plan;
  open: Set<Frame>;
}

// A band that the app never gets is no news, so it opens whole or not at all.
const OPENED_WHOLE: BandName[] = ['never'];

/** As a last resort, the names take the room of what they reach, if that is what makes them fit better. */
function tightest(compact: Plan, height: number): Plan {
  const tight = { ...compact, isTight: true };
  const wide = { ...tight, columns: columnsOf(tight.width, tight.apps.length, tight.users.length > 0, false) };
  const heightOf = (plan: Plan): number => layOut(plan, ({ staysOpen }) => staysOpen).height;
  const needed = heightOf(tight);
  return needed > height && heightOf(wide) < needed ? wide : tight;
}

export function fit(entries: Entry[], openings: Evaluation['openings'], width: number, height: number): Fit {
  const users = entries.length === 1 ? entries.flatMap(userCards) : [];
  const base = {
    width,
    users,
    columns: columnsOf(width, entries.length, users.length > 0),
    apps: entries.map(appCard),
  };
  const roomy: Plan = { ...base, bands: bandsOf(entries, openings, false), isTight: false, foldsInHead: false };
  if (height === Infinity) return { plan: roomy, open: new Set(roomy.bands.flatMap(({ frames }) => frames)) };
  const compact: Plan = { ...roomy, bands: bandsOf(entries, openings, true), foldsInHead: true };
  const hasRoom = (plan: Plan): boolean =>
    layOut(plan, (frame, { name }) => frame.staysOpen || name === 'settings').height <= height;
  const plan = [roomy, { ...roomy, foldsInHead: true }, compact].find(hasRoom) ?? tightest(compact, height);

  const open = new Set(plan.bands.flatMap(({ frames }) => frames.filter(({ staysOpen }) => staysOpen)));
  function tryToOpen(frames: Frame[]): boolean {
    // No frame is under 20 pixels high, which spares laying out hundreds.
    if (frames.length * 20 > height) return false;
    const fits = layOut(plan, (frame) => open.has(frame) || frames.includes(frame)).height <= height;
    if (fits) for (const frame of frames) open.add(frame);
    return fits;
  }
  for (const { name, frames } of plan.bands) {
    const folded = frames.filter((frame) => !open.has(frame));
    if (folded.length > 0 && !tryToOpen(folded) && !OPENED_WHOLE.includes(name))
      folded.every((frame) => tryToOpen([frame]));
  }
  return { plan, open };
}
