import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, compared, race, scratchFolder, type Row } from './measure';

const PREFIX = '03-01 10:00:00.123   411   411';

/** A megabyte of chatter, with a denial in every hundred lines. */
function megabyte(): string {
  const lines = Array.from({ length: 12_000 }, (_, index) =>
    index % 100 === 0
      ? `${PREFIX} W vold: avc: denied { read } for scontext=u:r:vold:s0 tcontext=u:object_r:type${index}:s0 tclass=file`
      : `${PREFIX} I Choreographer: Skipped ${index} frames, which is a lot for one main thread.`,
  );
  return `${lines.join('\n').slice(0, (1 << 20) - 1)}\n`;
}

export async function logRows(): Promise<Row[]> {
  const [folder, piece] = [scratchFolder(), megabyte()];
  const jobs = [200, 20].map((megabytes) => {
    const path = join(folder, `${megabytes}.log`);
    for (let written = 0; written < megabytes; written++) appendFileSync(path, piece);
    return command('node', '--max-old-space-size=256', 'build/sandglass.cjs', 'explain', path);
  });
  return [compared('Explain a 200 MB logcat under a 256 MB heap', await race(jobs, 1), '20 MB', 11)];
}
