import { commonFacts, factsBy, permissionsNamed } from './commonFacts';
import { cuesIn } from './cues';
import { crashAbove, mainThreadAbove } from './linesAbove';
import { messageOf, type Neighbours } from './logLine';
import { framesBelow, readStack, type Frame } from './stackBelow';
import type { Facts, Wording } from './wordings/wording';

/** An error, where a log shows it. */
export interface Sighting {
  wording: Wording;
  facts: Facts;
  /** The lines that the facts came from, by their distance from the message. */
  distances: number[];
}

const STACKLESS = /^(?:selinux|merge|install|allowlist)/;

function factsOf(wording: Wording, line: string, message: string): Facts | undefined {
  const { pattern, unless, details = [], implies = {} } = wording;
  if (unless?.test(line) || (pattern && !pattern.test(message))) return undefined;
  const facts = { ...implies, ...factsBy(pattern ? [pattern, ...details] : details, message) };
  if (wording.kind === 'permission-missing' && !facts.permission && !facts.op) {
    facts.permission = permissionsNamed(message).join(' ');
    if (!facts.permission) return undefined;
  }
  return facts;
}

function restOf({ lines = 1, until }: Wording, near: Neighbours, height: number): string[] {
  const rest: string[] = [];
  while (rest.length < lines - 1) {
    const line = near(height + rest.length) ?? '';
    if (until?.test(line)) break;
    rest.push(messageOf(line));
  }
  return rest;
}

const HAS_STACK = /Exception|Error|\bat \w|\.java|[Tt]ransact(?!ion)|::/;
const LONE_FRAME = /^at [\w.$<>-]{1,300} ?\([^()]{0,200}\)$/;

/** The error that starts at distance 0, if any does. `line` is that line made whole, from `height` pieces. */
export function sightingAt(near: Neighbours, line: string, height: number): Sighting | undefined {
  const cued = cuesIn(line);
  if (!cued) return undefined;
  const first = messageOf(line);
  const isFrame = LONE_FRAME.test(first);
  let stack: Frame[] | undefined;
  const frames = (): Frame[] =>
    (stack ??= HAS_STACK.test(`${first} ${near(height)}`) ? framesBelow(near, first, height) : []);
  for (const wording of cued.wordings) {
    if (isFrame && wording.form !== 'stack') continue;
    const following = restOf(wording, near, height);
    const readTo = (count: number): Facts | undefined =>
      factsOf(wording, line, [first, ...following.slice(0, count)].join(' '));
    const own = readTo(following.length);
    if (!own) continue;
    let needed = 0;
    while (needed < following.length && JSON.stringify(readTo(needed)) !== JSON.stringify(own)) needed++;
    const distances = Array.from({ length: height + needed }, (_, distance) => distance);
    if (STACKLESS.test(wording.kind) || wording.form === 'kernel') return { wording, facts: own, distances };

    const telling = wording.inStack && frames().find(({ name }) => wording.inStack?.test(name));
    const above = wording.form === 'stack' ? mainThreadAbove(near) : [];
    if (!above || (wording.inStack && !telling)) continue;
    if (wording.notInStack && frames().some(({ name }) => wording.notInStack?.test(name))) continue;
    const [heading = 0] = above;
    const [crash, below] = [crashAbove((distance) => near(distance + heading)), readStack(frames())];
    return {
      wording,
      facts: {
        ...(above.length > 0 && { thread: 'main' }),
        ...below.facts,
        ...crash.facts,
        ...commonFacts(first),
        ...own,
      },
      distances: [
        ...distances,
        ...above,
        ...crash.distances.map((distance) => distance + heading),
        ...below.distances,
        telling?.distance ?? 0,
      ],
    };
  }
  return undefined;
}
