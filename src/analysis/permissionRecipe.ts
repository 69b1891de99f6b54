import { listed } from '../base/words';
import { AID_EVERYBODY, AID_SYSTEM } from '../platform/aids';
import { FRAMEWORK_PACKAGE, type Platform } from '../platform/platform';
import { parseProtectionLevel } from '../platform/protectionLevel';
import { releaseName } from '../platform/releases';
import { holds } from '../platform/rules';
import { requestLine } from '../simulation/checks/remedies';
import { aidLines, platformPatch, type Patch } from './lab/platformPatch';

export interface RecipeRequest {
  permission: string;
  group: string;
  gid: number;
  level: string;
}

/** The edits that give a new permission its own gid: as a patch for AOSP, and as small files to try here. */
export interface Recipe extends Patch {
  files: { manifest: string; config: string; aids: string; app: string };
}

/** Each partition's own ids. The build wants their names to start with the partition's. */
const PARTITION_RANGES: [prefix: string, first: number, last: number, isLater?: true][] = [
  ['vendor', 2900, 2999],
  ['vendor', 5000, 5999],
  ['system', 6000, 6499, true],
  ['odm', 6500, 6999, true],
  ['product', 7000, 7499, true],
  ['system_ext', 7500, 7999, true],
];

export function permissionNameFault(name: string): string | undefined {
  if (/^[A-Za-z]\w*(\.\w+)+$/.test(name)) return undefined;
  return 'Write the permission as words joined by dots, such as com.example.permission.SAY_HELLO.';
}

const rangesOn = (api: number): typeof PARTITION_RANGES =>
  PARTITION_RANGES.filter(([, , , isLater]) => !isLater || holds('partitionsHaveOwnAids', api));

/** The name that the build wants for a group with this gid. */
function prefixed(api: number, group: string, gid: number): string {
  const prefix = rangesOn(api).find(([, first, last]) => gid >= first && gid <= last)?.[0];
  return holds('aidNamesComeFromMacros', api) && prefix && !group.startsWith(`${prefix}_`)
    ? `${prefix}_${group}`
    : group;
}

/** Why a build of the stock release would not take this new group. */
export function aidFault({ api, aids }: Platform, group: string, gid: number): string | undefined {
  const taken = aids.named.find(({ id, name }) => id === gid || name === group);
  if (taken) return `${taken.name} is already gid ${taken.id}. Choose another ${taken.id === gid ? 'number' : 'name'}.`;
  if (gid <= AID_SYSTEM || gid >= AID_EVERYBODY)
    return `Choose a gid between ${AID_SYSTEM} and ${AID_EVERYBODY}. Those above belong to apps.`;
  const ranges = rangesOn(api);
  if (holds('aidNamesComeFromMacros', api) && !ranges.some(([, first, last]) => gid >= first && gid <= last))
    return `From Android 8.0 a device's own gid goes in config.fs, which takes only ${listed(
      ranges.map(([, first, last]) => `${first}–${last}`),
      'or',
      6,
    )}. Try 2901.`;
  const wanted = prefixed(api, group, gid);
  return wanted === group ? undefined : `The build wants the partition's prefix, so name the group ${wanted}.`;
}

/** `stock` is the release with none of the user's files laid over it. Returns the recipe, or what is wrong. */
export function permissionRecipe(
  stock: Platform,
  { permission, group: wanted, gid, level }: RecipeRequest,
): Recipe | string {
  const { api, profile } = stock;
  const nameFault = permissionNameFault(permission);
  if (nameFault) return nameFault;
  if (profile.permissions.some(({ name }) => name === permission))
    return `${releaseName(api)} already declares ${permission}. Choose a new name.`;
  if (!/^[a-z][a-z0-9_]{0,30}$/.test(wanted))
    return 'Write the group in lower-case letters, digits and _, starting with a letter.';
  if (!parseProtectionLevel(level, api)) return `"${level}" is no protection level.`;
  const group = prefixed(api, wanted, gid);
  const fault = aidFault(stock, group, gid);
  if (fault) return fault;

  const declaration = [
    `    <permission android:name="${permission}"`,
    `        android:protectionLevel="${level.replace(/\s/g, '')}" />`,
  ];
  const mapping = [`    <permission name="${permission}">`, `        <group gid="${group}" />`, '    </permission>'];
  const groups = [{ name: group, id: gid }];
  const manifest = (name: string, lines: string[]): string =>
    [
      '<manifest xmlns:android="http://schemas.android.com/apk/res/android"',
      `    package="${name}">`,
      ...lines,
      '</manifest>',
      '',
    ].join('\n');
  return {
    ...platformPatch(api, {
      permissions: [permission],
      declarations: ['    <!-- @hide -->', ...declaration],
      mappings: mapping,
      groups,
      notes: group === wanted ? [] : [`The group is named ${group}, since the build wants the partition's prefix.`],
    }),
    files: {
      manifest: manifest(FRAMEWORK_PACKAGE, declaration),
      config: ['<permissions>', ...mapping, '</permissions>', ''].join('\n'),
      aids: [...aidLines(api, groups), ...(holds('aidNamesComeFromMacros', api) ? [] : ['};']), ''].join('\n'),
      app: manifest('org.example.tester', [`    ${requestLine(permission)}`]),
    },
  };
}
