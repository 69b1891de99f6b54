import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** A check's output is held back until it ends, so that two never mix. */
function run({ name, command, args = [] }) {
  const started = Date.now();
  const child = spawn(command, args, { shell: args.length === 0, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  child.stdout.on('data', (chunk) => output.push(chunk));
  child.stderr.on('data', (chunk) => output.push(chunk));
  child.on('error', (error) => output.push(Buffer.from(`${error.message}\n`)));
  return new Promise((done) =>
    child.on('close', (status) => {
      const seconds = Math.round((Date.now() - started) / 1000);
      console.log(`\n== ${name}: ${status === 0 ? 'passed' : 'FAILED'} in ${seconds} s`);
      process.stdout.write(Buffer.concat(output));
      done(status === 0);
    }),
  );
}

/** Starts the checks in order, one more at a time than there are cores, since some wait on the network or the disk. */
export async function sideBySide(checks) {
  const waiting = [...checks];
  const failed = [];
  async function lane() {
    for (let check; (check = waiting.shift());) if (!(await run(check))) failed.push(check.name);
  }
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, lane));
  if (failed.length > 0) {
    console.error(`\nFailed: ${failed.join(', ')}.`);
    process.exitCode = 1;
  }
  return failed.length === 0;
}
