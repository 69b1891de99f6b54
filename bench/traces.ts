import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PbfReader } from 'pbf';
import { ALL_CALLS, lanesOf, rowsPassing, visitSpans } from '../src/analysis/capture/trace/lanes';
import { formatSize, sourceOf } from '../src/base/byteSource';
import { openFile } from '../src/formats/intake/openFile';
import { inspectInputs, type Inspections } from '../src/workspace/capture/inspectInputs';
import { perfettoOf } from '../test/traces';
import { compared, race, type Row } from './measure';

const HEAP_MB = 512;

/** Visits each field of each ftrace event, and keeps nothing. */
function bareWalk(bytes: Uint8Array): number {
  let fields = 0;
  const reader = new PbfReader(bytes);
  const inEvent = (): number => fields++;
  const inBundle = (field: number): unknown => field === 2 && reader.readMessage(inEvent, null);
  const inPacket = (field: number): unknown => field === 1 && reader.readMessage(inBundle, null);
  reader.readFields((field) => field === 1 && reader.readMessage(inPacket, null), null);
  return fields;
}

async function inspect(bytes: Uint8Array): Promise<Inspections> {
  return inspectInputs((await openFile({ path: 'trace', blob: sourceOf(bytes) })).map(({ file }) => file));
}

/** Finds the calls that are open at twenty moments. */
async function seekRows(): Promise<Row[]> {
  const { trace } = await inspect(perfettoOf(50_000));
  if (!trace) throw new Error('The trace has no calls.');
  const tracks = lanesOf(trace, rowsPassing(trace, ALL_CALLS)).flatMap((lane) => lane.tracks);
  const moments = Array.from(
    { length: 20 },
    (_, index) => trace.sent[Math.floor(((index + 0.7) * trace.rows) / 20)] ?? 0,
  );
  const open: number[] = [];
  function seek(): void {
    for (const time of moments) for (const track of tracks) visitSpans(track, time, time, 1e-9, (at) => open.push(at));
  }
  function replay(): void {
    for (const time of moments)
      for (const { starts, ends } of tracks)
        for (let at = 0; (starts[at] ?? Infinity) <= time; at++) if ((ends[at] ?? 0) >= time) open.push(at);
  }
  const times = (await race([seek, replay], 301)).map((time) => time / moments.length);
  return [
    compared('Seeking among 100,000 calls and replies', times, 'replaying from the start', 0.02),
    compared('The same', [times[0] ?? NaN, 1000 / 60], 'a frame', 1),
  ];
}

function heapRow(): Row {
  const folder = mkdtempSync(join(tmpdir(), 'sandglass-'));
  writeFileSync(join(folder, 'trace'), perfettoOf(1_000_000));
  const command = [
    `--max-old-space-size=${HEAP_MB}`,
    'build/sandglass.cjs',
    'binder',
    'inspect',
    join(folder, 'trace'),
  ];
  const holds = spawnSync(process.execPath, command, { encoding: 'utf8' }).stdout.includes('1,000,000 calls');
  rmSync(folder, { recursive: true });
  const ours = holds ? 'read' : 'not read';
  return { work: 'A trace of a million calls', ours, peer: '', ratio: '', target: `a heap of ${HEAP_MB} MB`, holds };
}

export async function traceRows(): Promise<Row[]> {
  // A tenth of its events are binder's and nearly half are atrace's, about as in a phone's trace of an app's start.
  const bytes = perfettoOf(52_000, 44);
  const times = await race([() => inspect(bytes), () => bareWalk(bytes)], 5);
  return [
    compared(`A Perfetto trace of ${formatSize(bytes.length)}, to its verdict`, times, 'a bare pbf walk', 5),
    ...(await seekRows()),
    heapRow(),
  ];
}
