import type { DeviceRecord } from '../../formats/device/packages/record';
import { API_LEVELS, NEWEST_API, releaseName } from '../../platform/releases';

const VERSION = /^[ \t]*Build fingerprint: '[^\s':]+:(\d[\d.]*)\//m;
const ANDROID_12 = 31;

/** The release in the fingerprint above a stack dump, as in `google/cheetah/cheetah:13/…`. */
export function releaseOfBuild(path: string, text: string): DeviceRecord['release'] {
  const found = VERSION.exec(text);
  if (!found) return undefined;
  const name = `Android ${found[1]}`;
  const api = API_LEVELS.findLast((level) => releaseName(level).localeCompare(name, 'en', { numeric: true }) <= 0);
  if (!api) return undefined;
  return {
    api,
    // 12L calls itself 12, and the newest known release stands for any later one.
    range: [api, api === NEWEST_API ? Infinity : api === ANDROID_12 ? api + 1 : api],
    text: `The build fingerprint is that of ${name}.`,
    source: { file: path, line: text.slice(0, found.index).split('\n').length },
  };
}
