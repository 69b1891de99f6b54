// Usage: npm run consent -- FACTS_DIRECTORY [OUTPUT_FILE]. docs/platform-data.md describes the input.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy, unique } from '../src/base/collections';
import type { ConsentFacts, Role, ServiceType, SpecialAccess, StockDeclarations } from '../src/platform/consent/facts';
import { NEWEST_API, OLDEST_API } from '../src/platform/releases';

interface DeclarationRow {
  name: string;
  declarer: string;
  protectionLevel: string;
  group?: string;
  firstApi: number;
  lastApi: number;
  moduleUpdateOnly?: number[];
  onlyOn?: unknown;
  alsoInFramework?: unknown;
}

interface AccessRow extends Omit<SpecialAccess, 'appOp' | 'check'> {
  firstApi: number;
  appOp: string | null;
  check: string | null;
  default: SpecialAccess['defaults'];
  settingsActions: string[];
}

interface TypeRow extends ServiceType {
  enforcedFromApi: number;
  anyOfOther?: string[];
  anyOfFrom?: { anyOf: string[] }[];
}

interface RoleRow {
  permissions: string[];
  appOpPermissions?: string[];
  systemOnly?: boolean;
  visible?: boolean;
  aospDefault?: string[];
  requiredComponents?: { action: string }[];
}

const [directory, output = 'src/platform/profiles/consent.json'] = process.argv.slice(2);
if (!directory || !existsSync(join(directory, 'consent/roles.json'))) {
  console.error('Name the directory that holds consent/: npm run consent -- DIRECTORY');
  process.exit(2);
}

const read = <Value>(name: string): Value =>
  JSON.parse(readFileSync(join(directory, 'consent', `${name}.json`), 'utf8')) as Value;
const short = (name: string): string => (name.startsWith('android.permission.') ? name.slice(19) : `/${name}`);
const until = (api: number): number | undefined => (api < NEWEST_API ? api : undefined);

function stockDeclarations(): StockDeclarations[] {
  const { permissions, googlePlay } =
    read<Record<'permissions' | 'googlePlay', DeclarationRow[]>>('module-permissions');
  const row = (
    entry: DeclarationRow,
    from: number,
    to: number,
    only?: StockDeclarations['only'],
  ): StockDeclarations => {
    const { declarer, protectionLevel: level, group, name } = entry;
    return { declarer, level, group, from, to: until(to), only, names: [short(name)] };
  };
  const rows = [
    ...permissions
      .filter(({ alsoInFramework }) => !alsoInFramework)
      .flatMap((entry) => {
        const { firstApi, lastApi, moduleUpdateOnly: updated = [], onlyOn } = entry;
        return [
          ...updated.map((api) => row(entry, api, api, 'updated')),
          row(entry, firstApi + updated.length, lastApi, onlyOn ? 'some' : undefined),
        ];
      }),
    ...googlePlay.map((entry) => row(entry, OLDEST_API, NEWEST_API, 'play')),
  ];
  return [...groupBy(rows, (each) => JSON.stringify({ ...each, names: [] })).values()].flatMap((alike) =>
    alike.slice(0, 1).map((first) => ({ ...first, names: alike.flatMap(({ names }) => names) })),
  );
}

function specialAccess(): SpecialAccess[] {
  return read<{ permissions: AccessRow[] }>('special-access').permissions.map((row) => ({
    permission: short(row.permission),
    kind: row.kind,
    from: row.firstApi,
    appOp: row.appOp?.replace('android:', '').toUpperCase(),
    defaults: row.default,
    action: row.settingsActions[0],
    check: row.check ?? undefined,
    neededFromTarget: row.neededFromTarget,
    installerMayTurnOff: row.installerMayTurnOff,
    sideloadGuardFromApi: row.sideloadGuardFromApi,
  }));
}

function serviceTypes(): ServiceType[] {
  return read<{ types: TypeRow[] }>('foreground-service-types').types.map((row) => ({
    type: row.type,
    bit: row.bit,
    from: row.enforcedFromApi,
    allOf: row.allOf.map(short),
    // Later lists add names that earlier releases do not declare, so one list serves for all.
    anyOf: unique([...row.anyOf, ...(row.anyOfFrom ?? []).flatMap(({ anyOf }) => anyOf)]).map(short),
    hasOtherWays: row.anyOfOther !== undefined,
  }));
}

function roles(): Role[] {
  const { byApi } = read<{ byApi: Record<string, Record<string, RoleRow>> }>('roles');
  const rows = Object.entries(byApi).flatMap(([api, all]) =>
    Object.entries(all).map(([name, row]) => ({ ...row, name, api: Number(api) })),
  );
  return [...groupBy(rows, ({ name }) => name)].flatMap(([name, releases]): Role[] => {
    const [first, last] = [releases[0], releases.at(-1)];
    const granted = releases.flatMap(({ permissions, appOpPermissions = [], api }) =>
      [...permissions, ...appOpPermissions].map((permission) => ({ permission, api })),
    );
    if (!first || !last || granted.length === 0) return [];
    const grants = [...groupBy(granted, ({ permission }) => permission)].map(([permission, own]): Role['grants'][0] => {
      const [from, to] = [own[0]?.api ?? 0, own.at(-1)?.api ?? 0];
      return to < NEWEST_API ? [short(permission), from, to] : [short(permission), from];
    });
    // Later releases ask for more components only of newer targets.
    const actions = unique(first.requiredComponents?.map(({ action }) => action) ?? []);
    const isOpen = last.visible !== false || actions.length > 0 || name.includes('COMPANION_DEVICE_');
    return [
      {
        name: name.replace('android.app.role.', ''),
        from: first.api,
        to: until(last.api),
        isSystemOnly: last.systemOnly === true || !isOpen,
        stockHolder: last.aospDefault?.find((holder) => !holder.startsWith('@')),
        actions,
        grants,
      },
    ];
  });
}

const facts: ConsentFacts = {
  stock: stockDeclarations(),
  specialAccess: specialAccess(),
  serviceTypes: serviceTypes(),
  roles: roles(),
};
const tables = Object.entries(facts).map(
  ([name, rows]: [string, object[]]) => `"${name}": [\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]`,
);
writeFileSync(output, `{\n${tables.join(',\n')}\n}\n`);
