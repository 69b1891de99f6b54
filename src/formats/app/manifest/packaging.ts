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
  overlay?: { target?: string; targetName?: string; source: Source };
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
  /** The codename that stands where an API level should. */
  previewSdk?: { name: string; source: Source };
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
    previewSdk: usesSdk && codename ? { name: codename, source: usesSdk.source } : undefined,
  };
}
