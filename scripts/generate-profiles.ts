// Usage: npm run profiles -- FACTS_DIRECTORY [OUTPUT_DIRECTORY]. docs/platform-data.md describes the input.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../src/base/collections';
import { readSystemConfig, type SystemConfig } from '../src/formats/device/image/systemConfig';
import { parseXml } from '../src/formats/containers/xml';
import type { PermissionHistory, ReleaseFacts } from '../src/platform/profile';
import { API_LEVELS, releaseAndLevel } from '../src/platform/releases';
import { holds } from '../src/platform/rules';

interface PermissionFacts {
  groups: { name: string }[];
  permissions: {
    name: string;
    protectionLevel: string;
    permissionGroup?: string;
    permissionFlags?: string[];
    featureFlag?: string;
  }[];
}

const [factsDirectory, outputDirectory = 'src'] = process.argv.slice(2);
if (!factsDirectory || !existsSync(join(factsDirectory, 'aids.tsv'))) {
  console.error('Name the directory that holds aids.tsv and api-NN/: npm run profiles -- DIRECTORY');
  process.exit(2);
}

const pathOf = (api: number, file: string): string => join(factsDirectory, `api-${String(api).padStart(2, '0')}`, file);
const readJson = <Value>(path: string): Value => JSON.parse(readFileSync(path, 'utf8')) as Value;

function nearestLevelWith(file: string, api: number): number {
  const level = API_LEVELS.findLast((older) => older <= api && existsSync(pathOf(older, file)));
  if (level === undefined) throw new Error(`No ${file} at or below API ${api}.`);
  return level;
}

function readConfig(path: string): SystemConfig {
  const warn = (line: number, cause: string): never => {
    throw new Error(`${path}:${line}: ${cause}`);
  };
  const file = { path, text: readFileSync(path, 'utf8'), warn };
  return readSystemConfig(parseXml(file), file);
}

function readTable(path: string): Record<string, string | undefined>[] {
  const [heading = [], ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(heading.map((column, index) => [column, row[index] || undefined])));
}

const aidRows = readTable(join(factsDirectory, 'aids.tsv')).filter(({ kind }) => kind === 'aid');

function holesOf(api: number, permissionsLevel: number, configLevel: number): ReleaseFacts['holes'] {
  return [
    permissionsLevel !== api && {
      text: `No list of permissions is bundled for this release. That of ${releaseAndLevel(permissionsLevel)} stands in.`,
    },
    configLevel !== api && {
      text: `No platform.xml is bundled for this release. That of ${releaseAndLevel(configLevel)} stands in.`,
    },
    api === 18 && {
      text: 'CAMERA lost its gid between Android 4.2 and 4.4. It is shown with one here, which may be wrong.',
      onlyFor: ['CAMERA'],
    },
    api === 22 && {
      text: 'The storage permissions lost their gids by Android 6.0. That they keep them on 5.1 is unconfirmed.',
      onlyFor: ['READ_EXTERNAL_STORAGE', 'WRITE_EXTERNAL_STORAGE'],
    },
  ].filter((hole) => hole !== false);
}

function buildProfile(api: number): ReleaseFacts {
  const permissionsLevel = nearestLevelWith('permissions.json', api);
  const configLevel = nearestLevelWith('platform.xml', api);
  const facts = readJson<PermissionFacts>(pathOf(permissionsLevel, 'permissions.json'));
  const config = readConfig(pathOf(configLevel, 'platform.xml'));
  const runtimeGroupsPath = pathOf(api, 'runtime-groups.json');
  const allowlistPath = pathOf(api, 'privapp-permissions-platform.xml');
  const allowlist = existsSync(allowlistPath) ? readConfig(allowlistPath).allowlist : null;
  return {
    api,
    holes: holesOf(api, permissionsLevel, configLevel),
    permissionGroups: facts.groups.map(({ name }) => name),
    permissions: facts.permissions.map(({ name, protectionLevel, permissionGroup, permissionFlags, featureFlag }) => ({
      name,
      level: protectionLevel,
      group: permissionGroup,
      restriction: permissionFlags?.find((flag) => flag === 'hardRestricted' || flag === 'softRestricted'),
      featureFlag: holds('elementsHaveFeatureFlags', api) ? featureFlag : undefined,
    })),
    runtimeGroups: existsSync(runtimeGroupsPath)
      ? readJson<{ groupOf: Record<string, string> }>(runtimeGroupsPath).groupOf
      : {},
    mappings: config.mappings.map(({ permission, groups }) => ({ permission, groups: groups.map(({ name }) => name) })),
    assignments: config.assignments.map(({ permission, uid }) => ({ permission, uid })),
    splits: config.splits.map(({ permission, adds, targetSdk, featureFlag }) => ({
      permission,
      adds,
      targetSdk,
      featureFlag,
    })),
    allowlist:
      allowlist &&
      [...groupBy(allowlist, (entry) => entry.packageName)].map(([packageName, entries]) => ({
        packageName,
        permissions: entries.filter((entry) => entry.allowed).map((entry) => entry.permission),
      })),
    aids: aidRows
      .filter((row) => api >= Number(row.first_api) && api <= Number(row.last_api ?? api))
      .map((row) => ({ macro: row.macro ?? '', name: row.name, id: Number(row.id) })),
  };
}

/** One record a line, so that a change of facts reads well in a diff. */
function write(path: string, value: object): void {
  const fields = Object.entries(value).map(([key, field]: [string, unknown]) => {
    const isTable = Array.isArray(field) && field.length > 0 && typeof field[0] !== 'number';
    const text = isTable ? `[\n${field.map((row) => JSON.stringify(row)).join(',\n')}\n]` : JSON.stringify(field);
    return `${JSON.stringify(key)}: ${text}`;
  });
  writeFileSync(join(outputDirectory, path), `{\n${fields.join(',\n')}\n}\n`);
}

for (const folder of ['platform/profiles', 'formats/app/manifest'])
  mkdirSync(join(outputDirectory, folder), { recursive: true });
const history: PermissionHistory = {};
for (const api of API_LEVELS) {
  const profile = buildProfile(api);
  write(`platform/profiles/api-${api}.json`, profile);
  for (const { name } of profile.permissions) history[name] = [history[name]?.[0] ?? api, api];
}
write('platform/profiles/history.json', history);

const protectionRows = readTable(join(factsDirectory, 'android-attrs.tsv')).filter(
  (row) => row.attr === 'protectionLevel',
);
write('formats/app/manifest/protectionFlags.json', {
  flags: protectionRows
    .filter(({ kind }) => kind === 'flag')
    .map((row) => ({ name: row.name, bit: Number(row.value), from: Number(row.first_api) })),
});
