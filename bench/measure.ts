import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export interface Row {
  work: string;
  ours: string;
  peer: string;
  ratio: string;
  target: string;
  holds: boolean;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
export const milliseconds = (time: number): string => `${Number(time.toPrecision(3))} ms`;

/** The median time of each job. They take turns, so that a busy moment of the machine hits all alike. */
export async function race(jobs: (() => unknown)[], rounds = 15): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let round = -2; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      if (round >= 0) times[index]?.push(performance.now() - start);
    }
  }
  return times.map(median);
}

export function compared(
  work: string,
  [ours = NaN, peer = NaN]: number[],
  peerName: string,
  most: number,
  format = milliseconds,
): Row {
  return {
    work,
    ours: format(ours),
    peer: `${peerName}: ${format(peer)}`,
    ratio: String(Number((ours / peer).toPrecision(2))),
    target: `≤ ${most}`,
    holds: ours / peer <= most,
  };
}

async function settledHeap(): Promise<number> {
  // A compilation in the background keeps its function's garbage alive until it ends.
  for (let pass = 0; pass < 3; pass++) {
    await setTimeout(100);
    globalThis.gc?.();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The heap that a job's result holds on to: the mean of several results held at once. */
export async function retained(job: () => Promise<unknown>): Promise<number> {
  const results: unknown[] = [];
  const before = await settledHeap();
  while (results.length < 7) results.push(await job());
  return ((await settledHeap()) - before) / results.length;
}

// Extra certificates, where a machine has them set, are loaded at each start of Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A whole process, whose output is thrown away. */
export const command =
  (name: string, ...words: string[]) =>
  (): unknown =>
    execFileSync(name, words, { stdio: ['ignore', 'ignore', 'pipe'], env });

export const sandglass = (...words: string[]): (() => unknown) => command('node', 'build/sandglass.cjs', ...words);

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}
