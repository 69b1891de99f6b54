import { chunksOf, formatSize, sourceOf } from '../../base/byteSource';
import { concatBytes, Damaged, fromUtf8, orDamage } from '../../base/bytes';
import { LIMITS, overLimit } from '../limits';
import { fieldsOf, Message } from '../containers/protobuf';
import { collect, decompress } from '../containers/streams';

// The binder events of a Perfetto trace, by the field numbers of its published schema. They are written out as
// ftrace's text, and then read as that is.

const PACKET = { ftraceEvents: 1, processTree: 2, compressedPackets: 50 };
const EVENT = { time: 1, tid: 2, transaction: 50, received: 51, allocation: 323 };
const PACKET_KEY = 0x0a;
const MOST_PACKET_BYTES = 32 * 1024 * 1024;

/** The packets that are whole, and where the rest starts. */
function wholePackets(bytes: Uint8Array): { packets: Uint8Array[]; end: number } {
  const packets: Uint8Array[] = [];
  let end = 0;
  try {
    for (const field of fieldsOf(bytes)) {
      if (field.id !== 1 || typeof field.value === 'number') break;
      packets.push(field.value);
      end = field.end;
    }
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
  }
  return { packets, end };
}

/** A trace has no magic number. It is a run of packets that each parse, and is not text. */
export function looksLikePerfetto(head: Uint8Array): boolean {
  if (head[0] !== PACKET_KEY || !head.some((byte) => byte < 9)) return false;
  const { packets, end } = wholePackets(head);
  try {
    return (
      packets.length > 0 &&
      (end === head.length || head[end] === PACKET_KEY) &&
      packets.slice(0, 10).every((packet) => [...fieldsOf(packet)].length > 0)
    );
  } catch {
    return false;
  }
}

function describeEvent(event: Message): string | undefined {
  const sent = event.child(EVENT.transaction);
  const [id, node, pid, tid, reply, code = 0, flags = 0] = [1, 2, 3, 4, 5, 6, 7].map(
    (field) => (sent?.number(field) ?? 0) >>> 0,
  );
  if (sent)
    return `binder_transaction: transaction=${id} dest_node=${node} dest_proc=${pid} dest_thread=${tid} reply=${reply} flags=0x${flags.toString(16)} code=0x${code.toString(16)}`;
  const received = event.child(EVENT.received);
  if (received) return `binder_transaction_received: transaction=${(received.number(1) ?? 0) >>> 0}`;
  const allocation = event.child(EVENT.allocation);
  return (
    allocation &&
    `binder_transaction_alloc_buf: transaction=${(allocation.number(2) ?? 0) >>> 0} data_size=${allocation.number(1) ?? 0}`
  );
}

class PerfettoReader {
  readonly events: { time: number; tid: number; cpu: number; text: string }[] = [];
  readonly processes = new Map<number, { name: string; uid?: number }>();
  readonly threads = new Map<number, { pid: number; name?: string }>();
  faults = 0;

  async read(bytes: Uint8Array, isNested = false): Promise<void> {
    const packet = new Message(bytes);
    const bundle = packet.child(PACKET.ftraceEvents);
    for (const event of bundle?.all(2) ?? []) {
      const text = describeEvent(event);
      if (text)
        this.events.push({
          time: event.number(EVENT.time) ?? 0,
          tid: event.number(EVENT.tid) ?? 0,
          cpu: bundle?.number(1) ?? 0,
          text,
        });
    }
    const tree = packet.child(PACKET.processTree);
    for (const process of tree?.all(1) ?? []) {
      const [command] = process.allBytes(3);
      if (command) this.processes.set(process.number(1) ?? 0, { name: fromUtf8(command), uid: process.number(5) });
    }
    for (const thread of tree?.all(2) ?? [])
      this.threads.set(thread.number(1) ?? 0, { pid: thread.number(3) ?? 0, name: thread.text(2) });
    for (const packed of isNested ? [] : packet.allBytes(PACKET.compressedPackets)) {
      const inner = await collect(
        decompress(chunksOf(sourceOf(packed)), 'deflate', 'A packet of the trace'),
        MOST_PACKET_BYTES,
        'A packet of the trace',
      );
      for (const each of wholePackets(inner).packets) await this.read(each, true);
    }
  }
}

export async function perfettoAsText(chunks: AsyncIterable<Uint8Array>): Promise<{ text: string; faults: number }> {
  const reader = new PerfettoReader();
  let rest: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = concatBytes([rest, chunk]);
    const { packets, end } = wholePackets(bytes);
    for (const packet of packets) if ((await orDamage(() => reader.read(packet))) instanceof Damaged) reader.faults++;
    rest = bytes.subarray(end);
    if (reader.events.length * 120 > LIMITS.keptCharacters)
      throw overLimit(
        "The text of the trace's binder events",
        formatSize(LIMITS.keptCharacters),
        'Record a shorter trace.',
      );
    if (rest.length > MOST_PACKET_BYTES) break;
  }
  const { events, processes, threads } = reader;
  if (events.length === 0)
    throw new Damaged('This Perfetto trace holds no binder event.', 'Record it with the binder_driver category.');
  const plain = (name: string): string => name.replace(/\s/g, '_');
  const lines = events
    .sort((a, b) => a.time - b.time)
    .map(({ time, tid, cpu, text }) => {
      const pid = threads.get(tid)?.pid ?? (processes.has(tid) ? tid : '-----');
      return `${plain(threads.get(tid)?.name?.slice(0, 40) ?? '<...>')}-${tid} (${pid}) [${cpu}] ${(time / 1e9).toFixed(9)}: ${text}`;
    });
  const table = [...processes].map(([pid, { name, uid }]) => `${uid ?? '?'} ${pid} 0 ${plain(name)}`);
  return {
    text: [
      '# tracer: the binder events of a Perfetto trace, written out by Sandglass',
      'UID PID PPID NAME',
      ...table,
      ...lines,
      '',
    ].join('\n'),
    faults: reader.faults + Number(rest.length > 0),
  };
}
