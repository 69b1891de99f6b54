import { unique } from '../../../base/collections';
import { firstFrom, spanEnd } from './lanes';
import type { OpenCalls } from './openCalls';
import { blockedTime } from './polls';
import type { CallTable } from './traceCalls';

/** What a server did between the sending of a call and its end. */
export interface ServerWork {
  /** The calls that it made to serve this one, and the seconds that it waited for their replies. */
  made: number;
  waited: number;
  /** The other calls that it had queued or was serving, the one that overlaps longest first. */
  others: number[];
  /** The threads that served them, in that order. */
  tids: number[];
}

export function workDuring(open: OpenCalls, table: CallTable, row: number): ServerWork {
  const { sent, received, fromTid, toPid, toTid } = table;
  const endOf = (each: number): number => spanEnd(table, each, true) || (sent[each] as number);
  const [from, to] = [sent[row] as number, endOf(row)];
  const rows = open.at(from).filter((each) => (sent[each] as number) < from);
  let [made, waited, freeFrom] = [0, 0, received[row] as number];
  for (let next = firstFrom(sent, from); (sent[next] ?? Infinity) <= to; next++) {
    rows.push(next);
    // A call from a callback lies within a wait that is counted already.
    if (fromTid[next] !== toTid[row] || !((sent[next] as number) >= freeFrom)) continue;
    freeFrom = spanEnd(table, next, false);
    made++;
    waited += (blockedTime(table, next) || 0) / 1e9;
  }
  const overlapOf = (each: number): number => Math.min(to, endOf(each)) - Math.max(from, sent[each] as number);
  const others = rows
    .filter((each) => each !== row && toPid[each] === toPid[row])
    .sort((a, b) => overlapOf(b) - overlapOf(a));
  return { made, waited, others, tids: unique(others.map((each) => toTid[each] as number)).filter((tid) => tid > 0) };
}
