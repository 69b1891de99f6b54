import { PbfWriter } from 'pbf';
import { callAt } from '../src/analysis/capture/trace/traceCalls';

export const callsIn = ({ trace }) => Array.from({ length: trace.rows }, (_, row) => callAt(trace, row));

const PROCESSORS = 8;
const CALLS_A_ROUND = 200;

/** A Perfetto trace as a phone writes it, a bundle for each processor in turn. Beside each call stand `others` events of the scheduler and of atrace. */
export function perfettoOf(calls, others = 0) {
  const writer = new PbfWriter();
  const fields = (values) => () =>
    values.forEach((value, index) =>
      typeof value === 'string' ? writer.writeStringField(index + 1, value) : writer.writeVarintField(index + 1, value),
    );
  const message = (field, write) => writer.writeMessage(field, write, null);
  for (let first = 0; first < calls; first += CALLS_A_ROUND) {
    const bundles = Array.from({ length: PROCESSORS }, () => []);
    for (let call = first; call < Math.min(calls, first + CALLS_A_ROUND); call++) {
      const [client, pid, id, time] = [3000 + (call % 97), 1000 + (call % 5) * 100, call * 2 + 1, 5e13 + call * 60_013];
      const [server, served] = [pid + 1 + (call % 13), 20_000 + ((call * 7919) % 400_000)];
      const [here, there] = [bundles[client % PROCESSORS], bundles[server % PROCESSORS]];
      here.push([time, client, 50, [id, pid + (call % 31), pid, 0, 0, 1 + (call % 23), 16]]);
      here.push([time + 900, client, 323, [100 + (call % 400), id]]);
      there.push([time + 9000, server, 51, [id]]);
      there.push([time + served, server, 50, [id + 1, 0, client, client, 1, 0, 0]]);
      here.push([time + served + 8000, client, 51, [id + 1]]);
      for (let other = 0; other < others; other++) {
        const [at, tid] = [time + other * 500, 5000 + ((call + (other >> 2)) % 300)];
        const printed = [3, [0, other % 4 === 0 ? `B|${tid}|Choreographer#doFrame\n` : `E|${tid}\n`]];
        const switched = [4, [`worker ${tid}`, tid, 120, 1, 'swapper', 0, 120]];
        bundles[tid % PROCESSORS].push([at, tid, ...(other % 2 === 0 ? printed : switched)]);
      }
    }
    bundles.forEach((events, processor) =>
      message(1, () => {
        message(1, () => {
          writer.writeVarintField(1, processor);
          for (const [time, tid, field, values] of events.sort((a, b) => a[0] - b[0]))
            message(2, () => {
              fields([time, tid])();
              message(field, fields(values));
            });
        });
        writer.writeVarintField(10, 2);
      }),
    );
  }
  return writer.finish();
}
