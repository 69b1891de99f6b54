import { formatSize } from '../src/base/byteSource';
import { readText } from '../src/formats/intake/readText';
import { runScenario } from '../src/simulation/binder/run/runScenario';
import type { Scenario } from '../src/simulation/binder/scenario';
import { coldStart, WIFI_CALL } from '../src/simulation/binder/stories/coldStart';
import { evaluate, Evaluator } from '../src/workspace/results/evaluate';
import { inspectInputs } from '../src/workspace/capture/inspectInputs';
import type { Action, Workspace } from '../src/workspace/workspace';
import { dumpsys, packageBlock, STATE, traceOf } from '../test/dumps';
import { declares, manifest, uses } from '../test/fixtures';
import { compared, race, retained, type Row } from './measure';

const GRANTS = [
  'INTERNET',
  'VIBRATE',
  'WAKE_LOCK',
  'NFC',
  'BLUETOOTH',
  'ACCESS_NETWORK_STATE',
  'CAMERA',
  'RECORD_AUDIO',
  'READ_CONTACTS',
  'REBOOT',
];

const manifests = (size: number): [string, string][] =>
  Array.from({ length: size }, (_, index) => [
    `${index}.xml`,
    manifest(`org.example.p${index}`, uses(...GRANTS.slice(index % 4)) + declares(`org.example.p${index}.OWN`), {
      target: 34,
    }),
  ]);
const dump = (size: number): string =>
  dumpsys(
    Array.from({ length: size }, (_, index) =>
      packageBlock(`org.example.p${index}`, 10000 + index, {
        grants: GRANTS.slice(0, 6),
        runtime: [['CAMERA', true]],
        gids: [3003, 1006],
      }),
    ).join(''),
  );
const state = (size: number): string =>
  `binder state:\n${Array.from({ length: size }, (_, index) => STATE.replace('binder state:\n', '').replace(/(?<=proc |thread |from |to |\d:|transaction |node )(\d+)(?=[: \n])/g, (number) => String(Number(number) + index * 100))).join('')}`;

const workspaceOf = (texts: [string, string][]): Workspace => ({
  inputs: texts.map(([path, text]) => readText(path, text)),
  actions: [],
});

async function tenfold<Input>(
  work: string,
  make: (size: number) => Input,
  size: number,
  job: (input: Input) => Promise<unknown>,
): Promise<Row[]> {
  const [large, small] = [make(size), make(size / 10)];
  return [
    compared(`${work}: time`, await race([() => job(large), () => job(small)], 7), 'a tenth', 11),
    compared(
      `${work}: memory`,
      [await retained(() => job(large)), await retained(() => job(small))],
      'a tenth',
      11,
      formatSize,
    ),
  ];
}

async function toggleRow(): Promise<Row> {
  const workspace = workspaceOf(manifests(500));
  const evaluator = new Evaluator();
  const actions: Action[] = [];
  await evaluator.evaluate(workspace);
  function toggle(): Promise<unknown> {
    actions.push({
      type: actions.length % 2 === 0 ? 'revoke' : 'grant',
      package: 'org.example.p7',
      permission: 'android.permission.CAMERA',
    });
    return evaluator.evaluate({ ...workspace, actions: [...actions] });
  }
  return compared(
    'One grant toggled among 500 packages',
    await race([toggle, () => evaluate(workspace)]),
    'booting them',
    0.1,
  );
}

export async function scaleRows(): Promise<Row[]> {
  const inspect = (text: string): Promise<unknown> => inspectInputs([readText('capture', text)]);
  const scenario = coldStart('android-15', WIFI_CALL);
  const calls = (size: number): Scenario => ({
    ...scenario,
    story: [...scenario.story, ...Array.from({ length: size }, () => scenario.story.slice(-1)).flat()],
  });
  return [
    ...(await tenfold('5,000 manifests', manifests, 5000, (texts) => evaluate(workspaceOf(texts)))),
    ...(await tenfold('A dump of 5,000 packages', dump, 5000, (text) => evaluate(workspaceOf([['dump', text]])))),
    ...(await tenfold('Driver state of 1,500 processes', state, 750, inspect)),
    ...(await tenfold('A trace of 20,000 calls', traceOf, 20_000, inspect)),
    ...(await tenfold('A simulated run of 500 calls', calls, 500, (long) =>
      Promise.resolve(runScenario(long, undefined, Infinity)),
    )),
    await toggleRow(),
  ];
}
