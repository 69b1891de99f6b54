import fc from 'fast-check';
import { strToU8 } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { abxOf, bytesOf, PERFETTO_PACKETS, protobuf } from '../../test/binary';
import { apkWith, dexOf, SAMPLE_CLASSES } from '../../test/dex';
import { inputsOf } from '../../test/device';
import { BUGREPORT, DUMPSYS, PACKAGES_XML, traceOf } from '../../test/dumps';
import { setDevice } from '../../test/fixtures';
import { openBytes } from '../../test/open';
import { membersOf, packageBytes, zipOf } from '../../test/packages';
import { compiled, POLICY_FILES } from '../../test/policy';
import { Damaged, fromUtf8, orDamage } from '../base/bytes';
import { sourceOf } from '../base/byteSource';
import { holdsCapture, isLog } from '../formats/intake/inputFile';
import { SCRIPT_PATH } from '../formats/update/updateZip';
import { findSigningBlock } from '../formats/signing/signingBlock';
import { openZip, readNamed } from '../formats/containers/zip';
import { openFile } from '../formats/intake/openFile';
import { readAppCode } from './code/readAppCode';
import { explainLogs } from './explain/explainLogs';
import { ask } from './results/ask';
import { evaluate, Evaluator } from './results/evaluate';
import { inspectInputs } from './capture/inspectInputs';
import { fromFragment } from './stored/link';
import { readStored } from './stored/readStored';
import { openUpdate } from './update/openUpdate';
import { runUpdate } from './update/runUpdate';
import { signatureOfUpdate } from './update/updateSignature';

// Seeded mutation of the project's own fixtures. FUZZ_RUNS and FUZZ_SEED make a longer run, or another.

const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
const seed = Number(process.env.FUZZ_SEED ?? 1);
const EXTREMES = [
  [0, 0, 0, 0],
  [255, 255, 255, 255],
  [255, 255, 255, 127],
  [0, 0, 0, 128],
  [1, 0],
  [10],
  [34],
  [60],
  [40],
];

const edit = fc.record({
  place: fc.nat(2 ** 30).map((number) => Math.imul(number, 0x9e3779b1) >>> 0),
  bytes: fc.oneof(fc.constantFrom(...EXTREMES), fc.array(fc.nat(255), { minLength: 1, maxLength: 3 })),
  how: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'overwrite', 'insert', 'delete', 'repeat', 'cut'),
});

function mutate(original, edits) {
  return edits.reduce((data, { place, bytes, how }) => {
    const at = place % (data.length + 1);
    const middle =
      how === 'repeat' ? data.subarray(at, at + 200) : how === 'overwrite' || how === 'insert' ? bytes : [];
    const resumeAt = {
      overwrite: at + bytes.length,
      insert: at,
      repeat: at,
      delete: at + 1 + bytes[0],
      cut: data.length,
    }[how];
    return bytesOf(data.subarray(0, at), middle, data.subarray(resumeAt));
  }, original);
}

/** Reads a file, and does with it all that the screens would. */
async function use(bytes) {
  const inputs = await openBytes('x', bytes);
  for (const file of inputs) expect(file.status === 'read' ? file.content : file.problem.remedy).toBeTruthy();
  await evaluate({ inputs, actions: [setDevice({ api: 28 })] });
  if (inputs.some(isLog)) await new Evaluator().query({ inputs, actions: [setDevice({ api: 28 })] }, explainLogs);
  if (inputs.some(holdsCapture)) await inspectInputs(inputs);
}

async function useCode(bytes) {
  const found = await readAppCode(await openFile({ path: 'x', blob: sourceOf(apkWith({ 'classes.dex': bytes })) }));
  const inputs = [...found].map(([file, code]) => ({ ...file, facts: { ...file.facts, code } }));
  expect((await evaluate({ inputs, actions: [setDevice({ api: 28 })] })).code.size).toBe(1);
}

async function useUpdate(bytes) {
  const result = await orDamage(async () => {
    const update = await openUpdate({ path: 'x', blob: sourceOf(bytes) });
    await signatureOfUpdate(update, []);
    return runUpdate(update, new Map([['ro.product.device', 'demo']]));
  });
  expect(result.message).toEqual(expect.any(String));
}

const soundPolicy = await inputsOf(POLICY_FILES);

/** In place of its namesake among a device's SELinux files. */
const usePolicy = (name) => async (bytes) => {
  const inputs = [...soundPolicy.filter(({ path }) => path !== name), ...(await openBytes(name, bytes))];
  const evaluator = new Evaluator();
  for (const question of [
    { kind: 'file', who: 'uid:10001', path: '/dev/radio0', access: 'write' },
    { kind: 'service', who: 'uid:10001', service: 'radio' },
  ]) {
    const reply = await evaluator.query({ inputs, actions: [setDevice({ api: 21 })] }, (replay) =>
      ask(replay, question),
    );
    expect(reply.sentence).toBeTruthy();
  }
};

const useStored = (open) => async (bytes) => {
  const restored = await orDamage(() => open(fromUtf8(bytes)));
  expect(restored instanceof Damaged ? restored.remedy : await evaluate(restored)).toBeTruthy();
};

const members = membersOf('radio.apk');
const inside = (name) => [members[name], (bytes) => use(zipOf({ ...members, [name]: bytes }, 0))];
const rotated = packageBytes('rotated.apk');
const { offset } = await findSigningBlock(await openZip(sourceOf(rotated)));
const block = rotated.subarray(offset, offset + 4000);
const stored = (path) => new Uint8Array(readFileSync(path));
const update = stored('public/examples/update/say-hello.zip');

const TARGETS = {
  zip: [packageBytes('v1-ec.apk'), use],
  'binary XML': inside('AndroidManifest.xml'),
  'resource table': inside('resources.arsc'),
  'JAR manifest': inside('META-INF/MANIFEST.MF'),
  'JAR block': inside('META-INF/RADIO.RSA'),
  'signing block': [
    block,
    (bytes) =>
      use(
        bytesOf(
          rotated.subarray(0, offset),
          bytesOf(bytes, block).subarray(0, block.length),
          rotated.subarray(offset + block.length),
        ),
      ),
  ],
  DEX: [dexOf(SAMPLE_CLASSES), useCode],
  log: [stored('public/examples/crash/logcat.log'), use],
  ABX: [abxOf(PACKAGES_XML), use],
  dumpsys: [strToU8(DUMPSYS), use],
  bugreport: [strToU8(BUGREPORT), use],
  'driver state': [stored('public/examples/hang/state.txt'), use],
  ftrace: [strToU8(traceOf(4)), use],
  Perfetto: [protobuf(...PERFETTO_PACKETS), use],
  policy: [POLICY_FILES.sepolicy, usePolicy('sepolicy')],
  'compiled file_contexts': [compiled('file_contexts.bin'), usePolicy('plat_file_contexts')],
  ...Object.fromEntries(
    Object.entries(POLICY_FILES)
      .filter(([name]) => name.startsWith('plat_'))
      .map(([name, text]) => [name, [strToU8(text), usePolicy(name)]]),
  ),
  edify: [await readNamed(await openZip(sourceOf(update)), SCRIPT_PATH), useUpdate],
  update: [update, useUpdate],
  link: [stored('src/workspace/stored/samples/version-1.link'), useStored(fromFragment)],
  'workspace file': [stored('src/workspace/stored/samples/version-1.json'), useStored(readStored)],
};

it.each(Object.entries(TARGETS))(
  'a damaged %s ends in a result or a clear error',
  { timeout: 60_000 + numRuns * 100 },
  async (_, [original, open]) => {
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => open(mutate(original, edits))),
      { numRuns, seed },
    );
  },
);
