import { lineFinder, type Source } from '../../../base/source';
import { wholeNumber } from '../../../base/words';
import type { TextFile } from '../../problem';
import { statedRelease, type DeviceRecord } from '../packages/record';
import { levelOfCodename } from './codenames';

/** A line of `build.prop`, or of the output of `getprop`. */
const property = (name: string, value: string): RegExp =>
  new RegExp(`^[ \\t]*\\[?${name.replaceAll('.', '\\.')}(?:[ \\t]*=[ \\t]*|\\]: \\[)(${value})\\b`, 'm');

const RELEASE = property('ro.build.version.sdk', '\\d{1,3}');
const CODENAME = property('ro.build.version.codename', '\\w+');
const ALLOWLIST = property('ro.control_privapp_permissions', 'enforce|log|disable');
const FIRST_RELEASE = property('ro.product.first_api_level', '\\d{1,3}');

export const hasBuildProperty = (text: string): boolean =>
  [RELEASE, ALLOWLIST, FIRST_RELEASE].some((each) => each.test(text));
export const isReadProperty = (line: string): boolean => hasBuildProperty(line) || CODENAME.test(line);

export function factsInProperties({
  path,
  text,
}: TextFile): Pick<DeviceRecord, 'release' | 'allowlistMode' | 'codename'> {
  const [level, named] = [RELEASE.exec(text), CODENAME.exec(text)];
  const placeOf = ({ index }: RegExpExecArray): Source => ({
    file: path,
    line: lineFinder(text.slice(0, index))(index),
  });
  const allowlistMode = ALLOWLIST.exec(text)?.[1] as DeviceRecord['allowlistMode'];
  if (!level) return { allowlistMode };
  const [stated, codename] = [Number(level[1]), named?.[1]];
  if (!named || codename === 'REL' || codename === 'AOSP')
    return { release: statedRelease(stated, placeOf(level)), allowlistMode };
  const api = Math.max(stated, levelOfCodename(codename) ?? stated + 1);
  const reason = `The device's file says that it is the preview ${codename}, which is API ${api}.`;
  return { release: { api, text: reason, source: placeOf(named), range: [stated, api] }, allowlistMode, codename };
}

export function readBuildProperties(file: TextFile): DeviceRecord {
  const firstApi = wholeNumber(FIRST_RELEASE.exec(file.text)?.[1]);
  return {
    ...factsInProperties(file),
    firstApi,
    packages: [],
    sharedUsers: [],
    permissions: [],
    listsRuntimeGrants: false,
  };
}
