// Where the gates of an answer stand, and how they fit a width.
import type { GateState } from '../../../parts/Gateway';

import type { Gate, GateKind } from '../../../../simulation/checks/answer';
import type { Reply } from '../../../../workspace/results/reply';

const GATE_NAMES: Record<GateKind, string> = {
  mode: 'Mode',
  selinux: 'SELinux',
  mount: 'Mount',
  storage: 'Storage',
  group: 'Group',
  capability: 'Capability',
  permission: 'Permission',
  enabled: 'Enabled',
  visibility: 'Visible',
  exported: 'Exported',
};

export interface Post {
  gate: Gate;
  index: number;
  state: GateState;
  title: string;
  /** It stands for all the directories so far. */
  isFold?: boolean;
}

/** Neighbouring gates at one place. */
export interface Station {
  name: string;
  posts: Post[];
  /** Drawn without its gates' words: a directory that is passed, where room is short. */
  isBrief: boolean;
}

export const titleOf = ({ kind, step }: Gate): string => [GATE_NAMES[kind], step].filter(Boolean).join(' ');

function stationsOf({ gates, verdict, decisive }: Reply): Station[] {
  const stations: Station[] = [];
  for (const [index, gate] of gates.entries()) {
    const { place = '', isOnTheWay } = gate;
    if (index === 0 || gates[index - 1]?.place !== gate.place) {
      const name = place.replace(/.*\/(?=.)/, '');
      stations.push({ name: isOnTheWay && place !== '/' ? `${name}/` : name, posts: [], isBrief: false });
    }
    const state = verdict === 'denied' && index > decisive ? 'unreached' : gate.verdict;
    stations.at(-1)?.posts.push({ gate, index, state, title: titleOf(gate) });
  }
  return stations;
}

const [CHARACTER, ENDS, BRIEF_POST, LEAST_POST] = [6.8, 250, 28, 84];

function widthOf({ name, posts, isBrief }: Station): number {
  const widths = posts.map(({ gate, title }) =>
    isBrief ? BRIEF_POST : Math.max(LEAST_POST, 20 + CHARACTER * Math.max(gate.detail?.length ?? 0, title.length + 2)),
  );
  return (
    8 +
    Math.max(
      20 + name.length * 7.3,
      widths.reduce((sum, width) => sum + width),
    )
  );
}

const isPassed = ({ posts }: Station): boolean =>
  posts.every(({ gate, state }) => gate.isOnTheWay && state === 'granted');

const LEAST_TO_FOLD = 3;

/** The directories that are passed at the start, as one gate. */
function folded(stations: Station[]): Station[] {
  const count = stations.findIndex((station) => !isPassed(station));
  const last = stations[count - 1]?.posts.at(-1);
  if (!last || count < LEAST_TO_FOLD) return stations;
  const gate: Gate = { ...last.gate, detail: 'show each' };
  const post = { ...last, gate, title: `${count} directories`, isFold: true };
  return [{ name: `…/${stations[count - 1]?.name}`, posts: [post], isBrief: false }, ...stations.slice(count)];
}

/** Across if it fits, with passed directories made brief or folded if need be; else downwards. */
export function planTrack(reply: Reply, width: number, mayFold: boolean): { stations: Station[]; isAcross: boolean } {
  const whole = stationsOf(reply);
  const briefly = (stations: Station[]): Station[] =>
    stations.map((station) => ({
      ...station,
      isBrief: station.posts.every(
        ({ gate, state, isFold }) => gate.isOnTheWay && !isFold && (state === 'granted' || state === 'unreached'),
      ),
    }));
  const shortest = mayFold ? folded(whole) : whole;
  const fitting = [whole, briefly(whole), briefly(shortest)].find(
    (stations) => stations.reduce((sum, each) => sum + widthOf(each), ENDS) <= width,
  );
  return { stations: fitting ?? shortest, isAcross: fitting !== undefined };
}
