import { ByteReader, Damaged, pastTheEnd, toBinaryString } from '../../base/bytes';
import { LIMITS, overLimit } from '../limits';
import type { Level, Range } from './policy';

export const damagedPolicy = (what: string): Damaged =>
  new Damaged(`The policy is damaged: ${what}.`, 'Copy it again with adb pull, which does not change line ends.');

/** Reads the small structures that a policy is made of. */
export class PolicyReader extends ByteReader {
  private readonly masks = new Map<string, bigint>();

  constructor(bytes: Uint8Array) {
    super(bytes, 'The policy');
  }

  /** No record is shorter than a word, so a count that the rest of the file cannot hold is refused at once. */
  count(): number {
    const count = this.u32();
    if (count > this.left / 4) throw pastTheEnd(this.what);
    return count;
  }

  times<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  list<Item>(read: () => Item): Item[] {
    return this.times(this.count(), read);
  }

  name(length = this.u32()): string {
    return toBinaryString(this.take(length));
  }

  words(count: number): void {
    this.skip(4 * count);
  }

  /** The values in a bitmap, where bit n stands for n + `first`. */
  bitmap(first = 1): number[] {
    if (this.u32() !== 64) throw damagedPolicy('a set of types or categories is not in its place');
    this.words(1);
    const values: number[] = [];
    for (let nodes = this.count(); nodes > 0; nodes--) {
      const start = this.u32();
      if (start > LIMITS.policyValues) throw overLimit('A value in the policy', LIMITS.policyValues, 'Copy it again.');
      for (let half = 0; half < 64; half += 32)
        for (let word = this.u32(); word !== 0; word &= word - 1)
          values.push(start + half + 31 - Math.clz32(word & -word) + first);
    }
    return values;
  }

  private categories(): bigint {
    const bits = this.bitmap(0);
    if (bits.length === 0) return 0n;
    const key = bits.join();
    const mask = this.masks.get(key) ?? bits.reduce((all, bit) => all | (1n << BigInt(bit)), 0n);
    this.masks.set(key, mask);
    return mask;
  }

  level(): Level {
    return { sensitivity: this.u32(), categories: this.categories() };
  }

  range(): Range {
    const count = this.u32();
    if (count !== 1 && count !== 2) throw damagedPolicy('a range of levels is not in its place');
    const sensitivities = this.times(count, () => this.u32());
    const [low, high] = sensitivities.map((sensitivity) => ({ sensitivity, categories: this.categories() })) as [
      Level,
      Level?,
    ];
    return { low, high: high ?? low };
  }

  context(): { user: number; role: number; type: number; range: Range } {
    return { user: this.u32(), role: this.u32(), type: this.u32(), range: this.range() };
  }
}
