import { holds } from '../../platform/rules';
import { policyEdits } from './policyEdits';

/** What is added to a stock platform. The XML is whole lines, as the user wrote them. */
export interface PlatformEdits {
  permissions: string[];
  declarations: string[];
  mappings: string[];
  groups: { name: string; id: number }[];
  notes: string[];
}

export interface Patch {
  patch: string;
  command: string;
  notes: string[];
}

const AID_TABLE = 'static const struct android_id_info android_ids[] = {';
const macroOf = (name: string): string => `AID_${name.toUpperCase()}`;

/** The lines that number these groups: for `config.fs`, or for the header, up to the end of its table's new rows. */
export function aidLines(api: number, groups: PlatformEdits['groups']): string[] {
  if (holds('aidNamesComeFromMacros', api))
    return groups.flatMap(({ name, id }) => [`[${macroOf(name)}]`, `value: ${id}`]);
  return [
    ...groups.map(({ name, id }) => `#define ${macroOf(name)} ${id}`),
    AID_TABLE,
    ...groups.map(({ name }) => `    { "${name}", ${macroOf(name)}, },`),
  ];
}

/** The edits as a patch for AOSP's source tree. It is empty where nothing is added. */
export function platformPatch(api: number, { declarations, mappings, groups, notes }: PlatformEdits): Patch {
  const usesConfigFs = holds('aidNamesComeFromMacros', api);
  const configFs = `device/custom/${groups[0]?.name}/config.fs`;
  const policies = groups.map(({ name }) => policyEdits(api, name, declarations.join('\n')));
  const hunks = [
    declarations.length > 0 &&
      replaceLine('frameworks/base/core/res/AndroidManifest.xml', '</manifest>', [...declarations, '</manifest>']),
    mappings.length > 0 &&
      replaceLine('frameworks/base/data/etc/platform.xml', '</permissions>', [...mappings, '</permissions>']),
    groups.length > 0 &&
      (usesConfigFs
        ? diff('/dev/null', configFs, '-0,0', [], aidLines(api, groups))
        : replaceLine('system/core/include/private/android_filesystem_config.h', AID_TABLE, aidLines(api, groups))),
    ...policies.flatMap(({ files }) => files.map(([path, lines]) => diff('/dev/null', path, '-0,0', [], lines))),
  ];
  const toBuild = usesConfigFs
    ? `Add TARGET_FS_CONFIG_GEN += ${configFs} to BoardConfig.mk.`
    : 'The name table is compiled into libc, so build the whole image.';
  return {
    patch: hunks.filter(Boolean).join(''),
    command: 'patch -p1 < permission.patch',
    notes: [...(groups.length > 0 ? [toBuild] : []), ...policies.flatMap((each) => each.notes), ...notes],
  };
}

/** The hunk has no context but the line that it replaces, so that it applies to any copy of the file. */
function replaceLine(path: string, line: string, lines: string[]): string {
  return diff(`a/${path}`, path, '-1', [line], lines);
}

function diff(from: string, path: string, range: string, removed: string[], added: string[]): string {
  return [
    `--- ${from}`,
    `+++ b/${path}`,
    `@@ ${range} +1,${added.length} @@`,
    ...removed.map((line) => `-${line}`),
    ...added.map((line) => `+${line}`),
    '',
  ].join('\n');
}
