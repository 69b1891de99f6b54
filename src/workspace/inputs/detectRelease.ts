import type { Reason } from '../../base/source';
import { wholeNumber } from '../../base/words';
import { levelOfCodename } from '../../formats/device/image/codenames';
import type { ListedPackage } from '../../formats/device/packages/packagesList';
import { AID_APP_START } from '../../platform/aids';
import { NEWEST_API, OLDEST_API, releaseName } from '../../platform/releases';
import type { SortedInputs } from './sortInputs';

export interface DetectedRelease {
  api: number;
  reason: Reason;
}

const SDCARD_R = 1028;
// System packages that first shipped with Android 5.0.
const LOLLIPOP_PACKAGES = /^com\.(android\.(server\.telecom|mms\.service)|(google\.)?android\.webview)$/;

/** A device's own word comes first, then a framework's, then the layout of a list. */
export function detectRelease({ record, overlays, listed, policyApi, buildRelease }: SortedInputs): DetectedRelease {
  const framework = overlays.flatMap(({ content }) =>
    content.kind === 'manifest' ? (content.manifest.usesSdk ?? []) : [],
  )[0];
  const level = wholeNumber(framework?.targetSdkVersion) ?? levelOfCodename(framework?.targetSdkVersion);
  const stated =
    record.release ??
    buildRelease ??
    (framework && level
      ? { api: level, text: `The framework's manifest is that of API ${level}.`, source: framework.source }
      : policyApi && {
          api: policyApi.api,
          text: `The SELinux policy has the types of API ${policyApi.api}.`,
          source: { file: policyApi.path, line: 2 },
        });
  if (!stated) return releaseOfList(listed.filter(({ columns }) => columns));
  const api = Math.max(OLDEST_API, Math.min(NEWEST_API, stated.api));
  return {
    api,
    reason: {
      text: stated.text + (api === stated.api ? '' : ` The nearest known release, ${releaseName(api)}, stands in.`),
      source: stated.source,
    },
  };
}

/** The release that a `packages.list` points to. Its columns give a range, and its content narrows that. */
function releaseOfList(listed: ListedPackage[]): DetectedRelease {
  const [first] = listed;
  if (!first)
    return { api: NEWEST_API, reason: { text: 'No file says which release it is from, so the newest is used.' } };

  const columns = listed.reduce((most, entry) => Math.max(most, entry.columns ?? 0), 0);
  const { oldest, newest, likeliest } = rangeOf(listed, columns);
  // Platform-signed packages are built with the system, and so target its level.
  const targets = listed.flatMap(({ seinfo }) => (seinfo?.signer === 'platform' ? (seinfo.targetSdk ?? []) : []));
  const target = targets.filter((level) => level <= newest).reduce((highest, level) => Math.max(highest, level), 0);
  if (target >= oldest) {
    return {
      api: target,
      reason: { text: `The platform's own packages in the list target API ${target}.`, source: first.source },
    };
  }
  const range =
    oldest === newest
      ? releaseName(oldest)
      : `${releaseName(oldest)} to ${releaseName(newest).replace('Android ', '')}`;
  const assumed = oldest === newest ? '' : ` ${releaseName(likeliest)} is assumed.`;
  return {
    api: likeliest,
    reason: { text: `A list like this, of ${columns} columns, is from ${range}.${assumed}`, source: first.source },
  };
}

function rangeOf(listed: ListedPackage[], columns: number): { oldest: number; newest: number; likeliest: number } {
  const range = (oldest: number, newest: number, likeliest = newest): ReturnType<typeof rangeOf> => ({
    oldest,
    newest,
    likeliest,
  });
  const some = (test: (entry: ListedPackage) => unknown): boolean => listed.some(test);

  if (columns >= 9) return range(some(({ seinfo }) => seinfo?.partition) ? 35 : 31, NEWEST_API);
  if (columns >= 7) return range(29, 30);
  if (columns === 5) return range(18, 18);
  if (columns === 4)
    return some(({ uid = Infinity }) => uid <= AID_APP_START) ? range(17, 17) : range(OLDEST_API, 17, OLDEST_API);
  if (some(({ seinfo }) => seinfo?.targetSdk)) return range(26, 28);
  if (some(({ seinfo, dataDirectory }) => seinfo?.privileged || dataDirectory?.startsWith('/data/user')))
    return range(24, 25);
  const isLollipopOrLater = some(({ name }) => LOLLIPOP_PACKAGES.test(name));
  if (some(({ gids }) => gids?.includes(SDCARD_R))) return isLollipopOrLater ? range(21, 22, 21) : range(19, 22, 19);
  return isLollipopOrLater ? range(21, 23) : range(19, 23, listed.length < 20 ? 19 : 23);
}
