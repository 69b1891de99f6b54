import type { Reason, Source } from '../../../base/source';
import { COMPONENT_TAGS, readComponent, type ComponentDetails } from './components';
import { readFaults, type ManifestFault } from './faults';
import { readQueries, type Query } from './intentFilters';
import { readPackaging, type Packaging } from './packaging';
import type { TextFile } from '../../problem';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';

/** A named child of `<manifest>`. Values are as written: placeholders and resource references stay. */
export interface ManifestEntry {
  name: string;
  source: Source;
  featureFlag?: string;
}

export interface PermissionRequest extends ManifestEntry {
  /** Written as `<uses-permission-sdk-23>` or `-sdk-m`. */
  sdk23: boolean;
  maxSdkVersion?: string;
  minSdkVersion?: string;
  requiredFeature?: string;
  requiredNotFeature?: string;
  /** The same conditions, written as child elements. */
  featureElements?: { name: string; isWanted: boolean }[];
  required?: string;
  usesPermissionFlags?: string;
  /** What the merger did to it, where that bears on the result. */
  mergeNotes?: Reason[];
  /** The library or module that brought it, when the app itself does not ask. */
  broughtBy?: string;
}

export interface PermissionDeclaration extends ManifestEntry {
  protectionLevel?: string;
  permissionGroup?: string;
  permissionFlags?: string;
  maxSdkVersion?: string;
  knownCerts?: string;
}

export interface Component extends ManifestEntry, ComponentDetails {}

const APPLICATION_ATTRIBUTES = [
  'permission',
  'enabled',
  'debuggable',
  'requestLegacyExternalStorage',
  'testOnly',
  'persistent',
  'forceQueryable',
  'process',
  'cantSaveState',
  'hasCode',
  'extractNativeLibs',
  'useEmbeddedDex',
] as const;

export interface Manifest {
  source: Source;
  packageName?: string;
  sharedUserId?: string;
  sharedUserMaxSdkVersion?: string;
  versionCode?: string;
  /** The name of the split that it is, in a package that comes in several APKs. */
  split?: string;
  application: Partial<Record<(typeof APPLICATION_ATTRIBUTES)[number], string>>;
  adoptions: ManifestEntry[];
  /** The `<process>` elements. The main process has an empty name. */
  processes: { name: string; denied: ManifestEntry[] }[];
  usesSdk?: { minSdkVersion?: string; targetSdkVersion?: string; source: Source };
  requests: PermissionRequest[];
  permissions: PermissionDeclaration[];
  permissionGroups: ManifestEntry[];
  permissionTrees: ManifestEntry[];
  components: Component[];
  /** The last four are absent for a package that is known only from a device's record. */
  queries?: Query[];
  packaging?: Packaging;
  faults?: ManifestFault[];
  /** It looks built: it names its package and its SDK levels, and has no `tools:` attribute. */
  isWhole?: boolean;
}

const REQUEST_TAGS = ['uses-permission', 'uses-permission-sdk-23', 'uses-permission-sdk-m'];
const LIKE_A_REQUEST = /^use(s|d|rs?)?[-_]?per?mis+ions?(-sdk-?\w+)?$/i;

/** Takes elements rather than text, so that pasted lines and a whole document share one reading. */
export function readManifest(root: XmlElement, file: TextFile): Manifest {
  // Each one overwrites the one before.
  const usesSdk = childrenNamed(root, 'uses-sdk').at(-1);

  const isWhole = root.attributes.has('package') && usesSdk !== undefined && !speaksToTools(root);
  // Android passes over a second one.
  const applications = childrenNamed(root, 'application').slice(0, isWhole ? 1 : undefined);

  function entries<Extra>(elements: XmlElement[], extra: (element: XmlElement) => Extra): (ManifestEntry & Extra)[] {
    return elements.flatMap((element) => {
      const entry = readEntry(element, file);
      return entry ? [Object.assign(entry, extra(element))] : [];
    });
  }

  for (const misplaced of applications.flatMap((element) => childrenNamed(element, ...REQUEST_TAGS, 'permission'))) {
    file.warn(
      misplaced.source.line,
      `<${misplaced.name}> stands inside <application>, where Android ignores it.`,
      'Move it out, to be a direct child of <manifest>.',
    );
  }
  for (const { name, source } of root.children.filter(
    ({ name }) => LIKE_A_REQUEST.test(name) && !REQUEST_TAGS.includes(name),
  ))
    file.warn(
      source.line,
      `<${name}> is no element of a manifest, so it requests nothing.`,
      'Write <uses-permission>.',
    );

  return {
    source: root.source,
    packageName: root.attributes.get('package')?.trim() || undefined,
    sharedUserId: android(root, 'sharedUserId')?.trim() || undefined,
    sharedUserMaxSdkVersion: android(root, 'sharedUserMaxSdkVersion'),
    versionCode: android(root, 'versionCode'),
    split: root.attributes.get('split') || undefined,
    application: Object.fromEntries(
      APPLICATION_ATTRIBUTES.flatMap((name) =>
        applications.flatMap((element) => android(element, name) ?? []).map((value) => [name, value]),
      ),
    ),
    adoptions: entries(childrenNamed(root, 'adopt-permissions'), () => ({})),
    processes: applications
      .flatMap((element) => childrenNamed(element, 'processes'))
      .flatMap((all) =>
        childrenNamed(all, 'process').map((process) => {
          const allowed = childrenNamed(process, 'allow-permission').map((element) => android(element, 'name'));
          const denied = entries(
            [all, process].flatMap((parent) => childrenNamed(parent, 'deny-permission')),
            () => ({}),
          );
          return {
            name: android(process, 'process') ?? '',
            denied: denied.filter(({ name }) => !allowed.includes(name)),
          };
        }),
      ),
    usesSdk: usesSdk && {
      minSdkVersion: android(usesSdk, 'minSdkVersion'),
      targetSdkVersion: android(usesSdk, 'targetSdkVersion'),
      source: usesSdk.source,
    },
    requests: entries(childrenNamed(root, ...REQUEST_TAGS), (element) => ({
      sdk23: element.name !== 'uses-permission',
      maxSdkVersion: android(element, 'maxSdkVersion'),
      minSdkVersion: android(element, 'minSdkVersion'),
      requiredFeature: android(element, 'requiredFeature'),
      requiredNotFeature: android(element, 'requiredNotFeature'),
      featureElements: featureElementsOf(element),
      required: android(element, 'required'),
      usesPermissionFlags: android(element, 'usesPermissionFlags'),
    })),
    permissions: entries(childrenNamed(root, 'permission'), (element) => ({
      protectionLevel: android(element, 'protectionLevel'),
      permissionGroup: android(element, 'permissionGroup'),
      permissionFlags: android(element, 'permissionFlags'),
      knownCerts: android(element, 'knownCerts'),
      maxSdkVersion: android(element, 'maxSdkVersion'),
    })),
    permissionGroups: entries(childrenNamed(root, 'permission-group'), () => ({})),
    permissionTrees: entries(childrenNamed(root, 'permission-tree'), () => ({})),
    components: entries(
      applications.flatMap((element) => childrenNamed(element, ...COMPONENT_TAGS)),
      readComponent,
    ),
    queries: readQueries(root),
    packaging: readPackaging(root),
    faults: readFaults(root, isWhole),
    isWhole,
  };
}

function speaksToTools({ attributes, children }: XmlElement): boolean {
  return [...attributes.keys()].some((name) => name.startsWith('tools:')) || children.some(speaksToTools);
}

function featureElementsOf(request: XmlElement): PermissionRequest['featureElements'] {
  const elements = childrenNamed(request, 'required-feature', 'required-not-feature').map((element) => ({
    name: android(element, 'name') ?? '',
    isWanted: element.name === 'required-feature',
  }));
  return elements.length > 0 ? elements : undefined;
}

function readEntry(element: XmlElement, file: TextFile): ManifestEntry | undefined {
  const name = android(element, 'name') ?? '';
  if (!name) {
    if (element.attributes.get('tools:node') === 'removeAll') return undefined;
    file.warn(
      element.source.line,
      `<${element.name}> has no android:name, so it is passed over.`,
      'Give it one, and check that the prefix stands for http://schemas.android.com/apk/res/android.',
    );
    return undefined;
  }
  return { name, source: element.source, featureFlag: android(element, 'featureFlag') };
}
