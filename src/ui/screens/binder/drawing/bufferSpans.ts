export const WIDEST_SMALL_BUFFER = 72;
const SLIVER = 4;

export interface Stretch {
  offset: number;
  size: number;
  /** Finished with, and about to be freed. It is not widened. */
  isSpent?: boolean;
}

/** Where each buffer lies along a bar. Order and holes are true, but a buffer too small to see is drawn wider. */
export function bufferSpans<Buffer extends Stretch>(
  buffers: Buffer[],
  size: number,
  width: number,
): { buffer: Buffer; left: number; width: number }[] {
  const least = Math.min(
    WIDEST_SMALL_BUFFER,
    width / 3,
    (width * 0.5) / buffers.filter(({ isSpent }) => !isSpent).length,
  );
  const isSmall = (buffer: Stretch): boolean => buffer.size < size / 64;
  const small = buffers.filter(isSmall);
  const widthOf = ({ isSpent }: Stretch): number => (isSpent ? Math.min(least, SLIVER) : least);
  const scale =
    (width - small.reduce((sum, each) => sum + widthOf(each), 0)) /
    Math.max(1, size - small.reduce((sum, each) => sum + each.size, 0));
  let [left, end] = [0, 0];
  return buffers
    .toSorted((a, b) => a.offset - b.offset)
    .map((buffer) => {
      const span = {
        buffer,
        left: left + (buffer.offset - end) * scale,
        width: isSmall(buffer) ? widthOf(buffer) : buffer.size * scale,
      };
      [left, end] = [span.left + span.width, buffer.offset + buffer.size];
      return span;
    });
}
