import { commonFacts, factsBy, permissionsNamed } from './commonFacts';
import { isBrokenOff, messageOf } from './logLine';
import { crashAbove, mainThreadAbove, stackBelow, type Neighbours } from './stackAround';
import type { Facts, Wording } from './wordings/wording';
import { wordingsCuedBy } from './wordings/wordings';

/** An error, where a log shows it. */
export interface Sighting {
  wording: Wording;
  facts: Facts;
  /** The lines that the facts came from, by their distance from the message. */
  distances: number[];
  /** How many lines the message's first line was broken into. */
  height: number;
}

/** The whole of a line that a terminal broke, and how many pieces it had. */
export function unbroken(near: Neighbours, from = 0): [line: string, height: number] {
  let [line, height] = [near(from) ?? '', 1];
  while (height < 16 && isBrokenOff(near(from + height - 1) ?? '', near(from + height))) line += near(from + height++);
  return [line, height];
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

/** The error that starts on the line at distance 0, if any does. */
export function sightingAt(near: Neighbours): Sighting | undefined {
  const [line, height] = unbroken(near);
  const first = messageOf(line);
  for (const wording of wordingsCuedBy(line)) {
    const following = Array.from({ length: (wording.lines ?? 1) - 1 }, (_, index) =>
      messageOf(near(height + index) ?? ''),
    );
    const readTo = (count: number): Facts | undefined =>
      factsOf(wording, line, [first, ...following.slice(0, count)].join(' '));
    // A permission on the next line counts only if this one names none.
    const own = (wording.kind === 'permission-missing' ? readTo(0) : undefined) ?? readTo(following.length);
    if (!own) continue;
    let needed = 0;
    while (needed < following.length && JSON.stringify(readTo(needed)) !== JSON.stringify(own)) needed++;
    const distances = Array.from({ length: height + needed }, (_, distance) => distance);
    if (STACKLESS.test(wording.kind)) return { wording, facts: own, distances, height };

    const heading = wording.form === 'stack' ? mainThreadAbove(near) : 0;
    if (heading === undefined) continue;
    const [crash, stack] = [crashAbove((distance) => near(distance + heading)), stackBelow(near)];
    return {
      wording,
      facts: { ...(heading < 0 && { thread: 'main' }), ...stack.facts, ...crash.facts, ...commonFacts(first), ...own },
      distances: [...distances, heading, ...crash.distances.map((distance) => distance + heading), ...stack.distances],
      height,
    };
  }
  return undefined;
}

/** What makes two sightings the same problem. Sizes, pids and addresses differ from one time to the next. */
const IDENTITY = [
  ...[
    'permission',
    'op',
    'package',
    'process',
    'component',
    'provider',
    'target',
    'authority',
    'scheme',
    'type',
    'name',
  ],
  ...[
    'service',
    'interface',
    'method',
    'code',
    'owner',
    'element',
    'attribute',
    'placeholder',
    'entries',
    'reply',
    'errno',
  ],
  ...['actions', 'tclass', 'permissive', 'detail'],
];

export function identityOf({ wording, facts }: Sighting): string {
  const typeIn = (context = ''): string | undefined => context.split(':')[2];
  return JSON.stringify([
    wording.kind,
    wording.form,
    !wording.echoes,
    ...IDENTITY.map((name) => (wording.kind === 'binder-frozen' && name === 'code' ? 0 : facts[name])),
    typeIn(facts.scontext),
    typeIn(facts.tcontext),
    facts.tclass?.endsWith('manager') ? facts.object : 0,
    facts.path?.replace(/[^/]*$/, '').replace(/\d+/g, ''),
    facts.uri?.split('/')[2],
  ]);
}
