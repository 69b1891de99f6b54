import { Damaged, fromHex } from '../../../base/bytes';
import { ownValue } from '../../../base/collections';
import { wholeNumber } from '../../../base/words';
import type { TextFile } from '../../problem';
import { readCertificate } from '../../signing/certificate';
import { childrenNamed, type XmlElement } from '../../containers/xml';
import {
  statedRelease,
  type DeviceRecord,
  type RecordedGrant,
  type RecordedKey,
  type RecordedOwner,
  type RecordedPackage,
} from './record';

// `/data/system/packages.xml` and `runtime-permissions.xml`.

function grantsIn(elements: XmlElement[], user?: number): RecordedGrant[] {
  return elements.flatMap(({ attributes, source }) => {
    const name = attributes.get('name');
    return name ? [{ name, isGranted: attributes.get('granted') !== 'false', user, source }] : [];
  });
}

const itemsUnder = (element: XmlElement, tag: string): XmlElement[] =>
  childrenNamed(element, tag).flatMap((list) => childrenNamed(list, 'item'));

/** A certificate is written out once, and after that named by its index. */
function certificatesIn(root: XmlElement, file: TextFile): Map<string, RecordedKey> {
  const keys = new Map<string, RecordedKey>();
  function visit({ name, attributes, children, source }: XmlElement): void {
    const [index, key] = [attributes.get('index'), attributes.get('key')];
    try {
      if (name === 'cert' && index && key && !keys.has(index)) keys.set(index, readCertificate(fromHex(key)).facts);
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
      file.warn(source.line, `${error.message} The key of its packages is not known.`, 'Copy the file again.');
    }
    children.forEach(visit);
  }
  visit(root);
  return keys;
}

export function readPackagesXml(root: XmlElement, file: TextFile): DeviceRecord {
  const [version] = childrenNamed(root, 'version', 'last-platform-version');
  const api = wholeNumber(version?.attributes.get('sdkVersion') ?? version?.attributes.get('internal'));
  const certificates = certificatesIn(root, file);
  const keysIn = (lists: XmlElement[]): RecordedKey[] =>
    lists
      .flatMap((list) => childrenNamed(list, 'cert'))
      .flatMap(({ attributes }) => certificates.get(attributes.get('index') ?? '') ?? []);
  // From Android 11 the grants are kept elsewhere.
  const holdsGrants = root.children.some((child) => childrenNamed(child, 'perms').length > 0);

  function ownerOf(element: XmlElement): RecordedOwner {
    const { attributes, source } = element;
    return {
      name: attributes.get('name') ?? '',
      source,
      appId: wholeNumber(attributes.get('userId') ?? attributes.get('sharedUserId')),
      grants: grantsIn(itemsUnder(element, 'perms')),
      listsInstallGrants: holdsGrants,
    };
  }
  const sharedUsers = childrenNamed(root, 'shared-user').map(ownerOf);
  const sharedNames = new Map(sharedUsers.map(({ appId, name }) => [appId, name]));
  const factoryPaths = new Map(
    childrenNamed(root, 'updated-package').map(({ attributes }) => [
      attributes.get('name'),
      attributes.get('codePath'),
    ]),
  );

  const packages = childrenNamed(root, 'package').flatMap((element): RecordedPackage[] => {
    const { attributes, source } = element;
    const owner = ownerOf(element);
    if (!owner.name || owner.appId === undefined) {
      file.warn(source.line, 'This <package> lacks a name or a userId, so it is passed over.', 'Copy the file again.');
      return [];
    }
    const flags = Number(attributes.get('publicFlags') ?? attributes.get('flags') ?? 0);
    const isSystem = (flags & 1) !== 0 || attributes.get('system') === 'true';
    const sigs = childrenNamed(element, 'sigs');
    // Before Android 6 a system package's grants were worked out anew at each boot, and not written.
    const isUnwritten = isSystem && (api ?? 0) < 23 && childrenNamed(element, 'perms').length === 0;
    return [
      {
        ...owner,
        listsInstallGrants: holdsGrants && !isUnwritten,
        sharedUser: attributes.has('sharedUserId') ? sharedNames.get(owner.appId) : undefined,
        codePath: attributes.get('codePath'),
        factoryPath: factoryPaths.get(owner.name),
        versionCode: attributes.get('version'),
        targetSdk: wholeNumber(attributes.get('targetSdkVersion')),
        isSystem,
        isPrivileged: (Number(attributes.get('privateFlags')) & 8) !== 0,
        isDebuggable: (flags & 2) !== 0,
        keys: keysIn(sigs),
        pastKeys: keysIn(sigs.flatMap((each) => childrenNamed(each, 'pastSigs'))).slice(0, -1),
      },
    ];
  });

  return {
    release: version && api ? statedRelease(api, version.source) : undefined,
    packages,
    sharedUsers,
    permissions: itemsUnder(root, 'permissions').flatMap(({ attributes, source }) => {
      const [name, owner] = [attributes.get('name'), attributes.get('package')];
      return name && owner
        ? [{ name, owner, level: String(Number(attributes.get('protection') ?? 0) >>> 0), source }]
        : [];
    }),
    listsRuntimeGrants: false,
  };
}

/** Its tags changed in Android 11, and the build that wrote it names a version. */
function releaseOfGrants(root: XmlElement): DeviceRecord['release'] {
  if (root.children.length === 0) return undefined;
  const range: [number, number] = childrenNamed(root, 'package').length > 0 ? [30, Infinity] : [23, 29];
  const version = /^[^:]+:(\d+(?:\.\d)?)/.exec(root.attributes.get('fingerprint') ?? '')?.[1];
  const named = ownValue(LEVELS_OF_VERSIONS, version ?? '') ?? (version ? parseInt(version) + 20 : undefined);
  if (named && named >= range[0])
    return {
      api: named,
      text: `The grants were written by a build of Android ${version}.`,
      source: root.source,
      isGuess: true,
      range: [23, Infinity],
    };
  if (childrenNamed(root, 'pkg').length === 0) return undefined;
  const text = 'The grants are written as from Android 6 to 10, so Android 10 is assumed.';
  return { api: 29, text, source: root.source, isGuess: true, range };
}

// From Android 13 on, the level is the version and 20.
// prettier-ignore
const LEVELS_OF_VERSIONS = { '6.0': 23, '7.0': 24, '7.1': 25, '8.0': 26, '8.1': 27, 9: 28, 10: 29, 11: 30, 12: 31 };

export function readRuntimePermissions(root: XmlElement, { path }: TextFile): DeviceRecord {
  const user = wholeNumber(/(?:users|misc_de)[/\\](\d+)[/\\]/.exec(path)?.[1]) ?? 0;
  // From Android 11 it is written with other tags, and comes to hold the install grants too.
  const holdsAll = root.children.some((child) =>
    childrenNamed(child, 'permission').some(({ attributes }) => attributes.get('name')?.endsWith('.INTERNET')),
  );
  const owners = (...tags: string[]): RecordedOwner[] =>
    childrenNamed(root, ...tags).flatMap((element) => {
      const name = element.attributes.get('name');
      return name
        ? [
            {
              name,
              source: element.source,
              grants: grantsIn(childrenNamed(element, 'item', 'permission'), user),
              listsInstallGrants: holdsAll,
            },
          ]
        : [];
    });
  return {
    release: releaseOfGrants(root),
    packages: owners('pkg', 'package'),
    sharedUsers: owners('shared-user'),
    permissions: [],
    listsRuntimeGrants: true,
  };
}
