import type { CallColumns } from '../../../formats/capture/trace/trace';
import { firstFrom } from './lanes';

/** Finds the calls that are queued or being served at any moment of a trace, without going through those before it. */
export class OpenCalls {
  private readonly sent: Float64Array;
  /** The last moment at which each call is known to be with its server. */
  private readonly ends: Float64Array;
  /** The nearest earlier row that ends later, or -1. The rows between can be passed over once this one has ended. */
  private readonly outlastedBy: Int32Array;

  constructor({ sent, received, replied }: CallColumns) {
    this.sent = sent;
    const ends = (this.ends = replied.map((time, row) => time || (received[row] as number) || 0));
    const outlastedBy = (this.outlastedBy = new Int32Array(sent.length));
    for (let row = 0; row < sent.length; row++) {
      let earlier = row - 1;
      while (earlier >= 0 && (ends[earlier] as number) <= (ends[row] as number))
        earlier = outlastedBy[earlier] as number;
      outlastedBy[row] = earlier;
    }
  }

  /** Their rows, in the order of sending. The time is in nanoseconds. */
  at(time: number): number[] {
    const { sent, ends, outlastedBy } = this;
    let after = firstFrom(sent, time);
    while (sent[after] === time) after++;
    const rows: number[] = [];
    for (let row = after - 1; row >= 0;)
      if ((ends[row] as number) > time) rows.push(row--);
      else row = outlastedBy[row] as number;
    return rows.reverse();
  }
}

/** The queue of a call's server at a moment. */
export function queueAt(open: OpenCalls, { toPid, received }: CallColumns, row: number, time: number): number[] {
  return open.at(time).filter((each) => toPid[each] === toPid[row] && (received[each] as number) > time);
}
