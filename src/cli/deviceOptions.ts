import { Option, type Command } from 'commander';
import { unique } from '../base/collections';
import { listed } from '../base/words';
import type { InputFile } from '../formats/intake/inputFile';
import { verified, type Opened } from '../formats/intake/openFile';
import { loadConsentFacts } from '../platform/consent/facts';
import type { Place } from '../platform/partitions';
import { FRAMEWORK_PACKAGE } from '../platform/platform';
import { ALLOWLIST_MODES, type Conditions } from '../simulation/packages/device';
import { judgeSignature } from '../simulation/packages/signature';
import { PLAY_SWITCH, roleSwitch } from '../simulation/packages/switches';
import { releaseOf } from '../workspace/setup/setUpDevice';
import { loadProjectReader, sortInputs } from '../workspace/inputs/sortInputs';
import { settingsAfter, type Action, type AppSettings, type Workspace } from '../workspace/workspace';
import { Failure } from './failure';
import { checkVariant } from './checkVariant';
import { collectValues, pairsOf, parseApi, parseNumber, parsePlace, type Pairs } from './parseOptions';
import { readPaths } from './readPaths';

export interface DeviceOptions {
  api?: number;
  runtime: Conditions['runtime'];
  allowlist?: Conditions['allowlistMode'];
  userBuild?: boolean;
  code?: boolean;
  googlePlay?: boolean;
  role?: Pairs<string>;
  targetSdk?: number;
  signer?: Pairs<string>;
  partition?: Pairs<Place>;
  uid?: Pairs<number>;
  placeholder?: Pairs<string>;
  applicationId?: string[];
  library?: string[];
  flavour?: string[];
  variant?: string;
  sources?: boolean;
}

export function withDeviceOptions(command: Command): Command {
  return command
    .option('--api <N>', 'the release (default: what the files say, else the newest)', parseApi)
    .addOption(
      new Option('--runtime <answer>', "the user's answer to run-time prompts")
        .choices(['granted', 'denied'])
        .default('granted'),
    )
    .option(
      '--signer <PKG=NAME>',
      'the key of a package; "platform" is the framework\'s (default: a key of its own)',
      pairsOf(String),
    )
    .option('--partition <PKG=PLACE>', 'data (default), or a place such as system/priv-app', pairsOf(parsePlace))
    .option('--uid <PKG=N>', 'a fixed uid', pairsOf(parseNumber))
    .option('--application-id <ID>', 'the name for a manifest that has none; repeat it for several', collectValues)
    .option('--target-sdk <N>', "for manifests that give no target (default: the device's level)", parseNumber)
    .option('--library <FILE>', 'a manifest to merge into the first; repeatable, highest priority first', collectValues)
    .option('--flavour <FILE>', 'the same, for a manifest that outranks the first, as a flavour does', collectValues)
    .option('--variant <NAME>', 'the Gradle variant of a project (default: release, or the only one that is built)')
    .option('--sources', "read a project's sources alone, even where Gradle has built it")
    .option('--user-build', 'a build that is not debuggable, which enforces more allowlists from Android 15')
    .option('--no-google-play', 'a device without Google Play, which declares AD_ID, BILLING and others')
    .option('--role <PKG=ROLE>', 'a role that a package holds, such as SMS or DIALER', pairsOf(String))
    .option('--placeholder <NAME=VALUE>', 'the value of a ${NAME} in the manifests', pairsOf(String))
    .addOption(
      new Option(
        '--allowlist <mode>',
        'ro.control_privapp_permissions (default: what the files say, else enforce)',
      ).choices(ALLOWLIST_MODES),
    );
}

/** Turns the flags into the same actions that the app's controls make, and verifies what the release would. */
export async function openWorkspace(opened: Opened[], options: DeviceOptions): Promise<Workspace> {
  const flavours = (await readPaths(options.flavour ?? [])).map(({ file }) => file);
  const libraries = [...flavours, ...(await readPaths(options.library ?? [])).map(({ file }) => file)];
  const files = opened.map(({ file }) => file).filter((file) => !libraries.some(({ path }) => path === file.path));
  const { api = null, targetSdk = null, runtime, allowlist = null, variant = null } = options;
  await loadProjectReader(files);
  await checkRoles(options.role ?? []);
  const actions: Action[] = [
    {
      type: 'set-device',
      changes: { api, targetSdk, variant, runtime, allowlistMode: allowlist, isDebuggable: !options.userBuild },
    },
  ];
  if (options.googlePlay === false) actions.push({ type: 'set-switch', name: PLAY_SWITCH, value: false });
  for (const [name, role] of options.role ?? [])
    actions.push({ type: 'set-switch', name: roleSwitch(role, name), value: true });
  const setApp = (file: string, changes: AppSettings): number => actions.push({ type: 'set-app', file, changes });
  const currentApps = (): ReturnType<typeof sortInputs>['apps'] => sortInputs(files, settingsAfter(actions)).apps;
  for (const { path } of options.sources ? currentApps() : []) setApp(path, { answers: { build: 'ignored' } });
  const [firstApp] = currentApps();
  for (const library of libraries.filter(isRead)) {
    if (library.content.kind !== 'manifest') throw new Failure(`--library ${library.path}: this is not a manifest.`);
    if (firstApp) setApp(library.path, { libraryOf: firstApp.path, isFlavour: flavours.includes(library) });
    else if (files.length > 0 && files.every(isRead))
      throw new Failure('--library needs a manifest to merge into. Name one as an argument.');
  }

  const nameless = currentApps().filter(({ nameOrigin }) => nameOrigin === 'assumed');
  nameless.forEach(({ path }, index) => setApp(path, { applicationId: options.applicationId?.[index] }));
  for (const [name, value] of options.placeholder ?? []) actions.push({ type: 'set-placeholder', name, value });

  const apps = currentApps();
  function setByName<Value>(pairs: Pairs<Value> | undefined, change: (value: Value) => AppSettings): void {
    for (const [name, value] of pairs ?? [])
      for (const { path } of apps.filter((app) => app.name === name)) setApp(path, change(value));
  }
  setByName(options.signer, (signer) => ({ signer }));
  setByName(options.partition, (place) => ({ place }));
  setByName(options.uid, (uid) => ({ uid }));

  const level = releaseOf({ inputs: files, actions });
  const checked = new Map<InputFile, InputFile>();
  for (const each of opened) {
    const schemes = each.file.status === 'read' ? each.file.facts?.schemes : undefined;
    const only = schemes && judgeSignature(schemes, level).scheme;
    if (only) checked.set(each.file, await verified(each, { only }));
  }
  if (options.code)
    for (const [original, code] of await (await import('../workspace/code/readAppCode')).readAppCode(opened)) {
      const file = checked.get(original) ?? original;
      if (isRead(file) && file.facts) checked.set(original, { ...file, facts: { ...file.facts, code } });
    }
  return { inputs: [...files.map((file) => checked.get(file) ?? file), ...libraries], actions };
}

/** A flag that names no loaded package is a slip. It may be looking in a file that was not read, whose own error says more. */
export function checkFlagNames(options: DeviceOptions, workspaces: Workspace[]): void {
  if (!workspaces.every(({ inputs }) => inputs.every(isRead))) return;
  checkVariant(options.variant, workspaces);
  const names = unique(
    workspaces.flatMap(({ inputs, actions }) =>
      sortInputs(inputs, settingsAfter(actions)).apps.map(({ name }) => name),
    ),
  );
  for (const flag of ['signer', 'partition', 'uid', 'role'] as const) {
    const stray = options[flag]?.find(([name]) => name !== FRAMEWORK_PACKAGE && !names.includes(name))?.[0];
    const known = names.length > 0 ? `The manifests are of ${listed(names, 'and', 8)}.` : 'No manifest is loaded.';
    if (stray) throw new Failure(`--${flag} names ${stray}, but no manifest has that package. ${known}`);
  }
}

async function checkRoles(pairs: Pairs<string>): Promise<void> {
  const roles = pairs.length > 0 ? (await loadConsentFacts()).roles : [];
  const stray = pairs.find(([, role]) => !roles.some(({ name }) => roleSwitch(name, '') === roleSwitch(role, '')));
  if (stray)
    throw new Failure(
      `--role: ${stray[1]} is no role that grants permissions. Try ${listed(
        roles.map(({ name }) => name),
        'or',
        99,
      )}.`,
    );
}

function isRead(file: InputFile): file is Extract<InputFile, { status: 'read' }> {
  return file.status === 'read';
}
