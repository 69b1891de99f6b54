import { lineFinder } from '../../../base/source';
import type { TextFile } from '../../problem';
import { statedRelease, type DeviceRecord } from '../packages/record';

/** The release's line in `build.prop`, or in the output of `getprop`. */
const RELEASE_PROPERTY = /^[ \t]*\[?ro\.build\.version\.sdk(?:[ \t]*=[ \t]*|\]: \[)(\d{1,3})\b/m;
const ALLOWLIST_PROPERTY = /^[ \t]*\[?ro\.control_privapp_permissions(?:[ \t]*=[ \t]*|\]: \[)(enforce|log|disable)\b/m;

export const hasBuildProperty = (text: string): boolean => RELEASE_PROPERTY.test(text) || ALLOWLIST_PROPERTY.test(text);

export function allowlistModeIn({ text }: TextFile): DeviceRecord['allowlistMode'] {
  return ALLOWLIST_PROPERTY.exec(text)?.[1] as DeviceRecord['allowlistMode'];
}

export function releaseInProperties({ path, text }: TextFile): DeviceRecord['release'] {
  const found = RELEASE_PROPERTY.exec(text);
  return found ? statedRelease(Number(found[1]), { file: path, line: lineFinder(text)(found.index) }) : undefined;
}

export function readBuildProperties(file: TextFile): DeviceRecord {
  return {
    release: releaseInProperties(file),
    allowlistMode: allowlistModeIn(file),
    packages: [],
    sharedUsers: [],
    permissions: [],
    listsRuntimeGrants: false,
  };
}
