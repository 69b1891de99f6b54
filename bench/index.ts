import { apkRows } from './apk';
import { browserRows } from './browser';
import { commandRows } from './commands';
import { deviceRows } from './device';
import { logRows } from './logs';
import { projectRows } from './project';
import { scaleRows } from './scale';
import { selinuxRows } from './selinux';
import { traceRows } from './traces';

// Prints the table of docs/performance.md. Name parts to run only those: npm run bench -- apk scale browser

const PARTS = {
  commands: commandRows,
  apk: apkRows,
  project: projectRows,
  scale: scaleRows,
  device: deviceRows,
  selinux: selinuxRows,
  logs: logRows,
  traces: traceRows,
  browser: browserRows,
};
const wanted = process.argv.slice(2);

console.log('| Work | Sandglass | Beside | Ratio | Target | Result |\n| --- | --- | --- | --- | --- | --- |');
for (const [name, measure] of Object.entries(PARTS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  for (const { work, ours, peer, ratio, target, holds } of await measure())
    console.log(`| ${[work, ours, peer, ratio, target, holds ? 'holds' : '**missed**'].join(' | ')} |`);
}
