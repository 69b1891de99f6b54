import { Unzlib } from 'fflate';
import { Decompress } from 'fzstd';
import { PbfReader } from 'pbf';
import { formatSize } from '../../../base/byteSource';
import { concatBytes, Damaged } from '../../../base/bytes';
import { Message } from '../../containers/protobuf';
import { LIMITS, overLimit } from '../../limits';
import { EventLog } from './eventLog';
import { readBundle, readProcessTree, skipField } from './perfettoEvents';

// The packets of a Perfetto trace, by the field numbers of its published schema.

const PACKET = { ftraceEvents: 1, processTree: 2, ftraceStats: 34, systemInfo: 45, deflated: 50, zstd: 133 };
const PACKET_KEY = 0x0a;
const MOST_PACKET_BYTES = 256 * 1024 * 1024;
const LONGEST_HEADER = 6;
const PACKED_PIECE = 32 * 1024;

/** Cuts a stream into packets. One that spans chunks is joined once, when the last of it has come. */
class PacketStream {
  private held: Uint8Array[] = [];
  private size = 0;
  private wanted = 0;
  private isLost = false;

  constructor(private readonly take: (packet: Uint8Array) => void) {}

  get isWhole(): boolean {
    return this.size === 0 && !this.isLost;
  }

  push(chunk: Uint8Array): void {
    if (this.isLost) return;
    // Only the packet that is begun is joined, and the rest of the chunk is read where it lies.
    const missing = this.wanted - this.size;
    if (missing > 0 && missing < chunk.length) {
      this.push(chunk.subarray(0, missing));
      return this.push(chunk.subarray(missing));
    }
    this.held.push(chunk);
    this.size += chunk.length;
    if (this.size < this.wanted) return;
    const bytes = this.held.length > 1 ? concatBytes(this.held) : chunk;
    const rest = bytes.subarray(this.takeWhole(bytes));
    this.held = rest.length > 0 ? [rest] : [];
    this.size = rest.length;
  }

  private takeWhole(bytes: Uint8Array): number {
    this.wanted = 0;
    for (let start = 0; ;) {
      let [at, size, isEnded] = [start + 1, 0, false];
      for (let scale = 1; !isEnded && at < Math.min(bytes.length, start + LONGEST_HEADER); scale *= 128) {
        const byte = bytes[at++] ?? 0;
        size += (byte & 0x7f) * scale;
        isEnded = byte < 0x80;
      }
      if (start === bytes.length) return start;
      this.isLost = bytes[start] !== PACKET_KEY || size > MOST_PACKET_BYTES || (!isEnded && at < bytes.length);
      if (this.isLost || !isEnded) return start;
      if (at + size > bytes.length) {
        this.wanted = at + size - start;
        return start;
      }
      this.take(bytes.subarray(at, (start = at + size)));
    }
  }
}

const isOverLimit = (error: unknown): boolean => error instanceof Damaged && error.message.includes('over the limit');

class PacketReader {
  readonly log = new EventLog();
  private bytesRead = 0;
  private lostAtStart = 0;

  count(chunk: Uint8Array): Uint8Array {
    if ((this.bytesRead += chunk.length) > 2 * LIMITS.sievedBytes)
      throw overLimit('The unpacked trace', formatSize(2 * LIMITS.sievedBytes), 'Record a shorter trace.');
    return chunk;
  }

  /** A damaged packet is counted and passed over. The libraries throw plain errors for one. */
  read(packet: Uint8Array, isNested: boolean): void {
    try {
      const reader = new PbfReader(packet);
      while (reader.pos < packet.length) {
        const key = reader.readVarint();
        if ((key & 7) === 2) this.readField(key >>> 3, reader.readBytes(), isNested);
        else skipField(reader, key);
      }
      if (reader.pos !== packet.length) this.log.facts.damagedPackets++;
    } catch (error) {
      if (isOverLimit(error)) throw error;
      this.log.facts.damagedPackets++;
    }
  }

  private readField(field: number, bytes: Uint8Array, isNested: boolean): void {
    if (field === PACKET.ftraceEvents) readBundle(bytes, this.log);
    else if (field === PACKET.processTree) readProcessTree(bytes, this.log);
    else if (field === PACKET.ftraceStats) this.readStats(new Message(bytes));
    else if (field === PACKET.systemInfo) {
      const info = new Message(bytes);
      this.log.facts.fingerprint ??= info.text(2);
      this.log.facts.api ??= info.number(5);
    } else if (!isNested && (field === PACKET.deflated || field === PACKET.zstd)) {
      const inner = new PacketStream((packet) => this.read(packet, true));
      // The copy is kept from being written over by the next piece.
      const deliver = (chunk: Uint8Array): void => inner.push(this.count(chunk.slice()));
      const unpacker = field === PACKET.zstd ? new Decompress(deliver) : new Unzlib(deliver);
      for (let at = 0; at < bytes.length; at += PACKED_PIECE)
        unpacker.push(bytes.subarray(at, at + PACKED_PIECE), at + PACKED_PIECE >= bytes.length);
      if (!inner.isWhole) this.log.facts.damagedPackets++;
    }
  }

  /** The kernel's counts of events that were overwritten or dropped, at the start of the trace and at its end. */
  private readStats(stats: Message): void {
    const lost = stats.all(2).reduce((sum, cpu) => sum + (cpu.number(3) ?? 0) + (cpu.number(8) ?? 0), 0);
    if (stats.number(1) === 1) this.lostAtStart = lost;
    else if (lost > this.lostAtStart) this.log.facts.hasLostEvents = true;
  }
}

export async function readPackets(chunks: AsyncIterable<Uint8Array>): Promise<EventLog> {
  const reader = new PacketReader();
  const stream = new PacketStream((packet) => reader.read(packet, false));
  for await (const chunk of chunks) stream.push(reader.count(chunk));
  if (!stream.isWhole) reader.log.facts.damagedPackets++;
  return reader.log;
}
