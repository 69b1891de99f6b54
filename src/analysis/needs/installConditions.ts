// An install that works only in one way, or only on some devices. The simulation takes that way, and these say so.

import { escapeXml } from '../../base/words';
import { truthOf } from '../../formats/app/manifest/components';
import type { LibraryEntry } from '../../formats/app/manifest/packaging';
import { isOnRelease } from '../../platform/consent/facts';
import { hasPlaceholder } from '../../platform/names';
import { holds } from '../../platform/rules';
import { binds } from '../../simulation/consent/controller';
import { stockRowsOf } from '../../simulation/consent/stockPermissions';
import { isSystemApp } from '../../simulation/packages/device';
import { PLAY_SWITCH } from '../../simulation/packages/switches';
import type { Finding } from '../finding';
import type { ManifestView } from './manifestView';

const STOCK_LIBRARY =
  /^(android\.test\.(base|mock|runner)|org\.apache\.http\.legacy|javax\.obex|android\.hidl\.\S+|android\.net\.ipsec\.ike|android\.ext\.\w+|com\.android\.(location\.provider|future\.usb\.accessory|mediadrm\.signer|media\.remotedisplay))$/;

function isAtHand({ device, api, app }: ManifestView, { tag, name }: LibraryEntry): boolean {
  const isRead =
    tag === 'uses-library' ||
    (tag === 'uses-native-library'
      ? binds('nativeLibrariesAreRequired', api, app)
      : holds(tag === 'uses-sdk-library' ? 'sdkLibrariesExist' : 'staticLibrariesExist', api));
  return (
    !isRead ||
    hasPlaceholder(name) ||
    STOCK_LIBRARY.test(name) ||
    device.platform.config.libraries?.includes(name) === true ||
    // Only a system app can offer a plain <library>.
    [...device.settings.values()].some(({ app: other, systemCopy }) =>
      other.packaging?.ownLibraries.some((own) => own.name === name && (systemCopy ?? own.tag !== 'library')),
    )
  );
}

function missingLibraries(view: ManifestView): Finding[] {
  const says = (subject: string): string =>
    `The install fails with INSTALL_FAILED_MISSING_SHARED_LIBRARY on a device that lacks ${subject}, which no loaded file offers. If the app can do without, mark it as not required.`;
  return (view.app.packaging?.usedLibraries ?? [])
    .filter((library) => library.isRequired && !isAtHand(view, library))
    .map(({ tag, name, source }) => ({
      code: 'missing-library',
      // A library of the device's maker, or of Google's, is there on the devices that the app is for.
      severity:
        isSystemApp(view.app) || /^(com\.google\.android\.|wear-sdk$|android\.car$)/.test(name) ? 'note' : 'warning',
      message: says(name),
      cause: { text: says('one of these libraries'), item: name },
      source,
      snippet: /static|sdk/.test(tag)
        ? undefined
        : `<${tag} android:name="${escapeXml(name)}" android:required="false" />`,
    }));
}

/** The stock declarer is only assumed to be there, so this does not stop the simulated install. */
function stockClashes({ device, api, app }: ManifestView): Finding[] {
  const { platform } = device;
  const isStandIn = platform.profile.consent.stock.some(({ declarer }) => declarer === app.name);
  if (isStandIn || isSystemApp(app) || !holds('duplicatePermissionFails', api)) return [];
  return app.permissions.flatMap(({ name, source }): Finding[] => {
    const row = stockRowsOf(platform, name).find((each) => isOnRelease(each, api));
    const isGone = row?.only === 'play' && device.conditions.switches.get(PLAY_SWITCH) === false;
    if (!row || isGone || device.permissions.get(name)?.owner !== app) return [];
    const says = (subject: string): string =>
      `On a device that has ${row.declarer}, the install fails with INSTALL_FAILED_DUPLICATE_PERMISSION, because that owns ${subject}. Request it with <uses-permission>, and do not declare it.`;
    const cause = { text: says('each of these'), item: name };
    return [
      { code: 'stock-permission-declared', severity: 'warning', message: says(name), cause, permission: name, source },
    ];
  });
}

export function installConditions(view: ManifestView): Finding[] {
  const { api, app } = view;
  const { name, source, apk, application, packaging } = app;
  const conditions: [applies: unknown, Pick<Finding, 'code' | 'severity' | 'message'>][] = [
    [
      truthOf(application.testOnly ?? ''),
      {
        code: 'test-only',
        severity: 'warning',
        message: `${name} is marked testOnly, so an ordinary install fails with INSTALL_FAILED_TEST_ONLY. It is shown as adb install -t leaves it. For others to install it, build it outside Android Studio's Run.`,
      },
    ],
    [
      packaging?.needsSplits && !apk?.splits.length && holds('splitsCanBeRequired', api),
      {
        code: 'missing-split',
        severity: 'warning',
        message: `${name} is a base APK that needs its splits, so alone it fails with INSTALL_FAILED_MISSING_SPLIT. It is shown as if they were there. Install them together, with adb install-multiple.`,
      },
    ],
    [
      packaging?.isUpdatable === false && holds('packagesCanRefuseUpdates', api),
      {
        code: 'root-only',
        severity: 'warning',
        message: `${name} says updatableSystem="false", so its install fails with INSTALL_FAILED_INVALID_APK for all but root. Put it on the system image.`,
      },
    ],
    [
      apk?.layout.includes('no-dex') && truthOf(application.hasCode ?? 'true') && holds('installsNeedCode', api),
      {
        code: 'missing-code',
        severity: 'note',
        message: `This APK has no classes.dex, so as it stands its install fails with INSTALL_FAILED_INVALID_APK. If it is meant to have no code, say android:hasCode="false".`,
      },
    ],
  ];
  const own = isSystemApp(app)
    ? []
    : conditions.flatMap(([applies, finding]) => (applies ? { ...finding, source } : []));
  return [...own, ...missingLibraries(view), ...stockClashes(view)];
}
