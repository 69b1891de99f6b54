import { NONE } from '../../../formats/capture/trace/trace';
import type { Pool, Rankings, Share } from '../shares';
import { blockedTime } from './polls';
import type { CallTable } from './traceCalls';

const SLOWEST_KEPT = 50;

interface Tally extends Share {
  seconds: number;
  row: number;
  longest: number;
}

function tally(tallies: Map<number, Tally>, pid: number, row: number, time: number): void {
  let share = tallies.get(pid);
  if (!share) tallies.set(pid, (share = { pid, calls: 0, seconds: 0, row, longest: 0 }));
  share.calls++;
  if (time > 0) share.seconds += time / 1e9;
  if (time > share.longest) [share.longest, share.row] = [time, row];
}

/** The most threads of a server that were ever serving at once. A callback on a thread that is serving adds none. */
function poolsOf({ rows, toPid, toTid, received, replied }: CallTable): Pool[] {
  const servers = new Map<
    number,
    { busyUntil: Map<number, number>; starts: number[]; ends: number[]; rows: number[] }
  >();
  for (let row = 0; row < rows; row++) {
    const tid = toTid[row] as number;
    if (tid === NONE) continue;
    let server = servers.get(toPid[row] as number);
    if (!server) servers.set(toPid[row] as number, (server = { busyUntil: new Map(), starts: [], ends: [], rows: [] }));
    const start = received[row] as number;
    if (start < (server.busyUntil.get(tid) ?? 0)) continue;
    const end = (replied[row] as number) > start ? (replied[row] as number) : start + 1;
    server.busyUntil.set(tid, end);
    server.starts.push(start);
    server.ends.push(end);
    server.rows.push(row);
  }
  return [...servers].map(([pid, server]) => {
    const [starts, ends] = [new Float64Array(server.starts).sort(), new Float64Array(server.ends).sort()];
    let [busy, peak] = [0, 0];
    for (let begun = 0, done = 0; begun < starts.length; begun++) {
      while ((ends[done] as number) <= (starts[begun] as number)) done++;
      if (begun + 1 - done > busy) [busy, peak] = [begun + 1 - done, starts[begun] as number];
    }
    return { pid, busy, threads: server.busyUntil.size, queued: 0, row: server.rows[server.starts.indexOf(peak)] };
  });
}

export function rankTrace(table: CallTable): Rankings {
  const { rows, toPid, fromPid, fromTid, oneWay, isPoll } = table;
  const [servers, mainThreads, polls] = [new Map<number, Tally>(), new Map<number, Tally>(), new Map<number, Tally>()];
  const slowest: { row: number; time: number }[] = [];
  let toBeat = -1;
  for (let row = 0; row < rows; row++) {
    const time = blockedTime(table, row);
    tally(servers, toPid[row] as number, row, isPoll[row] ? NaN : time);
    if (isPoll[row]) {
      tally(polls, toPid[row] as number, row, time);
      continue;
    }
    if (!oneWay[row] && fromTid[row] === fromPid[row]) tally(mainThreads, fromPid[row] as number, row, time);
    if (!(time > toBeat)) continue;
    slowest.splice(slowest.findLastIndex((other) => other.time >= time) + 1, 0, { row, time });
    if (slowest.length > SLOWEST_KEPT) toBeat = slowest.pop()?.time ?? toBeat;
  }
  const sharesOf = (tallies: Map<number, Tally>): Share[] =>
    [...tallies.values()].map(({ pid, calls, seconds, row }) => ({ pid, calls, seconds, row }));
  return {
    counted: 'trace',
    servers: sharesOf(servers),
    pools: poolsOf(table),
    slowest: slowest.map(({ row }) => row),
    mainThreads: sharesOf(mainThreads).sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0)),
    polls: sharesOf(polls),
  };
}
