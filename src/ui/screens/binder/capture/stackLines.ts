import { activityIn } from '../../../../analysis/capture/activity';

export interface StackLine {
  text: string;
  /** `lock`: it is about a lock that a thread waits for. `code`: it is where to look in the source. */
  mark?: 'lock' | 'code';
  isFolded: boolean;
}

// To fold fewer would save no room.
const FEWEST_FOLDED = 3;

/** A stack's first lines stay in view, and however deep they lie, the app's own frame and where a contested lock was taken. */
export function stackLines(frames: string[], first: number, contested: string[]): StackLine[] {
  // The native frames above a Java stack are only the runtime's own waiting.
  const java = frames.filter((frame) => !frame.startsWith('native: '));
  const all = java.length > 0 ? java : frames;
  const own = all.indexOf(activityIn(frames).ownFrame ?? '');
  const isLock = (text = ''): boolean =>
    text.startsWith('- waiting to lock') || contested.some((address) => text.startsWith(`- locked <${address}>`));
  const lines = all.map((text, index): StackLine => {
    const mark = isLock(text) ? 'lock' : index === own || isLock(all[index + 1]) ? 'code' : undefined;
    return { text, mark, isFolded: index >= first && !mark };
  });
  return lines.filter(({ isFolded }) => isFolded).length < FEWEST_FOLDED
    ? lines.map((line) => ({ ...line, isFolded: false }))
    : lines;
}
