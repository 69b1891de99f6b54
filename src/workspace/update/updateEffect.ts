import { bySeverity, type Finding } from '../../analysis/finding';
import { risksOf, type Risk } from '../../analysis/update/risks';
import { builtFilesOf, compareBuilds, type BuiltFile, type FileDifference } from '../../analysis/update/targetFiles';
import { Damaged } from '../../base/bytes';
import type { Progress } from '../../base/byteSource';
import { baseName } from '../../base/source';
import { listed, wholeNumber } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import { openRaw, verified } from '../../formats/intake/openFile';
import { readProperties } from '../../formats/update/updateZip';
import { memberOf, rawFileOf } from '../../formats/intake/rawFile';
import { readNamed } from '../../formats/containers/zip';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { API_LEVELS, releaseName } from '../../platform/releases';
import { sortInputs } from '../inputs/sortInputs';
import { settingsAfter, type Action, type Workspace } from '../workspace';
import type { Update } from './openUpdate';

/** What an update puts on a device that bears on permissions. */
export interface Payload {
  inputs: InputFile[];
  /** Paths that it deletes, formats or writes over. */
  replaced: string[];
  api?: number;
}

// The package manager finds these by place and name, so here a name does count.
const BEARS_ON_PERMISSIONS =
  /^\/(system|vendor|product|system_ext|odm|oem|data\/app)\/(.*\.apk|(.*\/)?etc\/(permissions|sysconfig)\/[^/]+\.xml)$/;

/** Where the system image is the device's root, recovery mounts it elsewhere. */
const onDevice = (path: string): string => path.replace(/^\/(system_root|mnt\/system)(\/system(?=\/|$)|$)/, '/system');

/** `written` is what the update leaves on the device, each with its entry in the zip. */
export async function payloadOf(
  { path, source, zip, metadata }: Update,
  written: [string, { entry?: string }][],
  cleared: string[],
  progress?: Progress,
): Promise<Payload> {
  if (!zip) return { inputs: [], replaced: [] };
  const files = written.map(([destination, file]) => [onDevice(destination), file] as const);
  const wanted = files.filter(([destination]) => BEARS_ON_PERMISSIONS.test(destination));
  const inputs: InputFile[] = [];
  for (const [index, [destination, { entry: name }]] of wanted.entries()) {
    const entry = zip.directory.find(name ?? '');
    progress?.(index, wanted.length);
    const member = entry && {
      ...memberOf(rawFileOf({ path, blob: source }), zip, entry),
      path: baseName(path) + destination,
    };
    for (const opened of member ? await openRaw(member) : []) inputs.push(await verified(opened));
  }
  const build = readProperties(
    await readNamed(zip, files.find(([destination]) => destination === '/system/build.prop')?.[1].entry ?? ''),
  );
  const version = /:(\d+(?:\.\d)?)[^/]*\//.exec(metadata.get('post-build') ?? '')?.[1];
  const level =
    wholeNumber(metadata.get('post-sdk-level') ?? build.get('ro.build.version.sdk')) ??
    API_LEVELS.findLast((api) => releaseName(api) === `Android ${version}`);
  return {
    inputs,
    replaced: [...cleared.map(onDevice), ...wanted.map(([destination]) => destination)],
    api: API_LEVELS.find((api) => api === level),
  };
}

/** The workspace as it stands after the update. */
export function withPayload({ inputs, actions }: Workspace, payload: Payload): Workspace {
  const isReplaced = (path: string): boolean =>
    payload.replaced.some((gone) => gone !== '/tmp' && `/${path}/`.includes(`${gone}/`));
  const arriving = new Set(sortInputs(payload.inputs, settingsAfter([])).apps.map(({ name }) => name));
  const removals = sortInputs(inputs, settingsAfter(actions))
    .record.packages.filter(
      ({ name, codePath = '' }) => name !== FRAMEWORK_PACKAGE && !arriving.has(name) && isReplaced(codePath),
    )
    .map(({ name }): Action => ({ type: 'uninstall', package: name, fromImage: true }));
  return {
    inputs: [...inputs.filter(({ path }) => !isReplaced(path)), ...payload.inputs],
    actions: [
      ...actions,
      ...removals,
      ...(payload.api ? [{ type: 'set-device' as const, changes: { api: payload.api } }] : []),
    ],
  };
}

export async function compareTargetFiles(
  old: Update,
  now: Update,
): Promise<{ differences: FileDifference[]; findings: Finding[] }> {
  const wrong = [old, now].filter(({ kind }) => kind !== 'target files');
  if (!old.zip || !now.zip || wrong.length > 0) {
    throw new Damaged(
      `${listed(wrong.map(({ path }) => baseName(path)))} ${wrong.length > 1 ? 'are finished OTA packages' : 'is a finished OTA package'}. An incremental update is the difference of two target-files zips, which have every file with its owner and mode, and a package does not.`,
      "Give each build's *-target_files-*.zip, which make dist writes.",
    );
  }
  const differences = compareBuilds(await builtFilesOf(old.zip), await builtFilesOf(now.zip));
  const risks = (file: BuiltFile | undefined): Risk[] =>
    file ? risksOf(file.path, { ...file, type: file.content ? 'file' : 'directory' }) : [];
  const findings = differences.flatMap(({ path, before, after }) =>
    risks(after)
      .filter(({ text }) => !risks(before).some((known) => known.text === text))
      .map(({ code, severity, text }) => ({ code, severity, message: `After the update, ${path} ${text}.` })),
  );
  return { differences, findings: bySeverity(findings) };
}
