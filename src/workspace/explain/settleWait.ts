import type { TextWait } from '../../analysis/capture/waitsInText';
import { holdsCapture } from '../../formats/intake/inputFile';
import { EXCERPT_SUFFIX } from '../../formats/log/excerpt';
import type { Settlement } from './diagnosis';
import type { Case } from './settler';

const MOST_LINKS = 8;

const nameOf = ({ threadName, processName, pid }: TextWait): string =>
  `"${threadName}" of ${processName ?? `process ${pid}`}`;

/** Follows a main thread's wait through the other stacks of the same dump. */
export async function settleWait({ facts, file, replay }: Case): Promise<Settlement | undefined> {
  const dump = replay.setUp.inputs.filter(holdsCapture).find(({ path }) => path + EXCERPT_SUFFIX === file);
  if (!dump || !facts.method) return undefined;
  const waits = (await import('../../analysis/capture/waitsInText')).waitsInText(dump.path, dump.text);
  const main = waits.find(
    ({ pid, tid, frames, processName }) =>
      pid === tid &&
      (facts.process ?? processName) === processName &&
      frames.some((frame) => frame.includes(`Proxy.${facts.method}`)),
  );
  if (!main?.on.length) return undefined;
  const chain = new Set([main]);
  for (const { on } of chain) {
    const next = waits.find(({ tid }) => tid === on[0]?.tid);
    if (next && chain.size < MOST_LINKS) chain.add(next);
  }
  const [text, remedy] = main.isDeadlocked
    ? ['It is a deadlock: these threads wait for each other.', 'Do not make a binder call while holding a lock.']
    : main.kind === 'pool'
      ? [
          `All ${main.on.length} binder threads of the server are busy, so the call is likely queued.`,
          'Keep slow work and locks out of those threads, and make the call off the main thread.',
        ]
      : [
          'The other stacks show who holds it up.',
          'Fix the wait at the end of the chain, and make the call off the main thread.',
        ];
  return {
    outcome: 'explains',
    text,
    why: [...chain].map((wait) => ({ text: `${nameOf(wait)}: ${wait.text}`, source: wait.source })),
    possibilities: [{ text, remedy }],
    isInCapture: true,
    story: main.isDeadlocked ? { id: 'deadlock' } : undefined,
  };
}
