import type { Source } from '../../../base/source';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';
import { truthOf } from './components';

export interface LibraryEntry {
  /** The element's name, such as `uses-library` or `static-library`. */
  tag: string;
  name: string;
  isRequired: boolean;
  source: Source;
}

/** What a manifest says about how it may be installed. */
export interface Packaging {
  usedLibraries: LibraryEntry[];
  ownLibraries: LibraryEntry[];
  overlay?: { target?: string; targetName?: string; isStatic: boolean; source: Source };
  /** It is a base APK that does not install alone. */
  needsSplits: boolean;
  /** It has an `<application>` or an `<instrumentation>`. */
  hasApplication: boolean;
  isUpdatable: boolean;
  versionCodeMajor?: string;
  /** Each `<extension-sdk>`: the release that it extends, and the version that the app needs. */
  extensions: { api: number; version: number; source: Source }[];
  /** The package that each `<instrumentation>` runs in. */
  instrumented: string[];
  /** Its `<install-constraints>`. */
  constraints?: Source;
  /** For each `<upgrade-key-set>`, its public keys in base64. */
  upgradeKeys: string[][];
  /** It needs a watch. */
  isForWatch: boolean;
  /** The codename that stands where an API level should. */
  previewSdk?: { name: string; source: Source };
}

function upgradeKeysOf(keySets: XmlElement): string[][] {
  const sets = childrenNamed(keySets, 'key-set');
  const keys = sets.flatMap((set) => childrenNamed(set, 'public-key'));
  const namesakes = (elements: XmlElement[], other: XmlElement): XmlElement[] =>
    elements.filter((each) => android(each, 'name') === android(other, 'name'));
  // A key is spelt out only where it is first used.
  const valueOf = (key: XmlElement): string => android(namesakes(keys, key)[0] ?? key, 'value') ?? '';
  return childrenNamed(keySets, 'upgrade-key-set')
    .flatMap((upgrade) => namesakes(sets, upgrade))
    .map((set) => childrenNamed(set, 'public-key').map((key) => valueOf(key).replace(/\s/g, '')));
}

export function readPackaging(root: XmlElement): Packaging {
  const applications = childrenNamed(root, 'application');
  const libraries = (...tags: string[]): LibraryEntry[] =>
    applications
      .flatMap((application) => childrenNamed(application, ...tags))
      .flatMap((element) => {
        const name = android(element, 'name');
        const isOptional = truthOf(android(element, 'optional') ?? '') === true;
        const isRequired = !isOptional && truthOf(android(element, 'required') ?? 'true') === true;
        return name ? { tag: element.name, name, isRequired, source: element.source } : [];
      });
  const [overlay] = childrenNamed(root, 'overlay');
  const usesSdk = childrenNamed(root, 'uses-sdk').at(-1);
  const codename = ['targetSdkVersion', 'minSdkVersion']
    .map((attribute) => usesSdk && android(usesSdk, attribute))
    .find((value) => /^[A-Z][A-Za-z]*(\.\w+)?$/.test(value ?? ''));
  return {
    usedLibraries: libraries('uses-library', 'uses-native-library', 'uses-static-library', 'uses-sdk-library'),
    ownLibraries: libraries('library', 'static-library', 'sdk-library'),
    overlay: overlay && {
      target: android(overlay, 'targetPackage'),
      targetName: android(overlay, 'targetName'),
      isStatic: truthOf(android(overlay, 'isStatic') ?? '') === true,
      source: overlay.source,
    },
    needsSplits:
      truthOf(android(root, 'isSplitRequired') ?? '') === true || Boolean(android(root, 'requiredSplitTypes')),
    hasApplication: childrenNamed(root, 'application', 'instrumentation').length > 0,
    instrumented: childrenNamed(root, 'instrumentation').map((element) => android(element, 'targetPackage') ?? ''),
    isUpdatable: truthOf(root.attributes.get('updatableSystem') ?? '') !== false,
    versionCodeMajor: android(root, 'versionCodeMajor'),
    extensions: (usesSdk ? childrenNamed(usesSdk, 'extension-sdk') : []).map((element) => ({
      api: Number(android(element, 'sdkVersion')),
      version: Number(android(element, 'minExtensionVersion')),
      source: element.source,
    })),
    constraints: childrenNamed(root, 'install-constraints')[0]?.source,
    upgradeKeys: childrenNamed(root, 'key-sets').flatMap(upgradeKeysOf),
    isForWatch: childrenNamed(root, 'uses-feature').some(
      (feature) =>
        android(feature, 'name') === 'android.hardware.type.watch' && truthOf(android(feature, 'required') ?? 'true'),
    ),
    previewSdk: usesSdk && codename ? { name: codename, source: usesSdk.source } : undefined,
  };
}
