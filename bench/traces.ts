import { deepStrictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PbfReader } from 'pbf';
import { ALL_CALLS, lanesOf, rowsPassing, visitSpans } from '../src/analysis/capture/trace/lanes';
import { OpenCalls } from '../src/analysis/capture/trace/openCalls';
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

/** At twenty moments: the calls that are open, as the replay shows them, and the spans of every lane, as the timeline does. */
async function seekRows(): Promise<Row[]> {
  const { trace } = await inspect(perfettoOf(50_000));
  if (!trace) throw new Error('The trace has no calls.');
  const { sent, replied, rows } = trace;
  const tracks = lanesOf(trace, rowsPassing(trace, ALL_CALLS)).flatMap((lane) => lane.tracks);
  const openCalls = new OpenCalls(trace);
  const moments = Array.from({ length: 20 }, (_, index) => sent[Math.floor(((index + 0.7) * rows) / 20)] ?? 0);
  function replayTo(time: number): number[] {
    const open: number[] = [];
    for (let row = 0; row < rows && (sent[row] as number) <= time; row++)
      if ((replied[row] as number) > time) open.push(row);
    return open;
  }
  const [seek, replay] = [() => moments.map((time) => openCalls.at(time)), () => moments.map(replayTo)];
  deepStrictEqual(seek(), replay());
  function findSpans(): number[] {
    const spans: number[] = [];
    for (const time of moments) for (const track of tracks) visitSpans(track, time, time, 1, (at) => spans.push(at));
    return spans;
  }
  const [sought = NaN, replayed = NaN, found = NaN] = (await race([seek, replay, findSpans], 301)).map(
    (time) => time / moments.length,
  );
  return [
    compared('Seeking among 100,000 calls and replies', [sought, replayed], 'replaying from the start', 0.02),
    compared(`The same, with the spans of ${tracks.length} lanes`, [sought + found, 1000 / 60], 'a frame', 1),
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
