import { wholeNumber } from '../../../base/words';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';

/** One module's or library's manifests, as they are handed to the merger. */
export interface ModuleManifests {
  main: XmlElement;
  /** Of its variant, build type and flavours. Highest priority first. */
  overlays: XmlElement[];
  /** Its name, unless it is the app. */
  library?: string;
  namespace?: string;
  /** Absent where they are not known. */
  minSdk?: number;
  targetSdk?: number;
  /** Of an app whose build refuses two modules with one namespace. */
  needsOwnNamespaces?: boolean;
  placeholders?: ReadonlyMap<string, string>;
}

/** What a manifest says of itself. In a built library a missing level is 1, where a source's would come from Gradle. */
export function moduleOfManifest(main: XmlElement, library?: string, isBuilt = false): ModuleManifests {
  const usesSdk = childrenNamed(main, 'uses-sdk').at(-1);
  const level = (name: string): number | undefined => wholeNumber(usesSdk && android(usesSdk, name));
  const minSdk = level('minSdkVersion') ?? (isBuilt ? 1 : undefined);
  const namespace = main.attributes.get('package')?.trim() || undefined;
  return { main, overlays: [], library, namespace, minSdk, targetSdk: level('targetSdkVersion') ?? minSdk };
}

export function emptyManifest(file: string): XmlElement {
  return { name: 'manifest', attributes: new Map(), children: [], source: { file, line: 1 } };
}
