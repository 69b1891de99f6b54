import type { Source } from '../../../base/source';
import { wholeNumber } from '../../../base/words';
import type { TextFile } from '../../problem';
import { childrenNamed, type XmlElement } from '../../containers/xml';

export interface GroupName {
  name: string;
  /** Each user has a gid of their own for it. */
  perUser?: boolean;
  source: Source;
}

export interface GidMapping {
  permission: string;
  groups: GroupName[];
  source: Source;
}

export interface SplitPermission {
  permission: string;
  adds: string[];
  /** Applies to apps that target less. Absent: applies to all. */
  targetSdk?: number;
  featureFlag?: string;
  source: Source;
}

export interface AllowlistEntry {
  list: AllowlistName;
  packageName: string;
  /** Or the shared user, in the list of who may join one. */
  permission: string;
  allowed: boolean;
  source: Source;
}

/** A `<permission>` of a file in `etc/default-permissions`. */
export interface DefaultGrant {
  packageName: string;
  permission: string;
  /** The user cannot take it back. */
  isFixed: boolean;
  /** It lifts the permission's restriction too. */
  isExempt: boolean;
  /** The SHA-256 of the certificate that lets an app outside the system image have it. */
  certificate?: string;
  source: Source;
}

/** `platform.xml`, or one of its siblings in `etc/permissions` and `etc/sysconfig`. */
export interface SystemConfig {
  mappings: GidMapping[];
  globalGroups: GroupName[];
  assignments: { permission: string; uid: string; source: Source }[];
  splits: SplitPermission[];
  allowlist: AllowlistEntry[];
  defaultGrants?: DefaultGrant[];
  /** The shared libraries that the image offers. */
  libraries?: string[];
}

const ALLOWLISTS = ['privapp-permissions', 'signature-permissions', 'oem-permissions'] as const;
export type AllowlistName = (typeof ALLOWLISTS)[number] | 'allow-package-shareduid';

export const SYSTEM_CONFIG_TAGS = [
  'permission',
  'group',
  'assign-permission',
  'split-permission',
  'allow-package-shareduid',
  ...ALLOWLISTS,
];

export function readSystemConfig(root: XmlElement, file: TextFile): SystemConfig {
  /** Reads each child with that tag, passing over those that lack the attribute that identifies it. */
  function each<Item>(
    parent: XmlElement,
    tag: string,
    key: string,
    read: (value: string, element: XmlElement) => Item,
  ): Item[] {
    return childrenNamed(parent, tag).flatMap((element) => {
      const value = element.attributes.get(key);
      if (value) return [read(value, element)];
      const remedy = `Write ${key}="…", with no android: prefix.`;
      file.warn(element.source.line, `<${tag}> has no ${key} attribute, so Android passes over it.`, remedy);
      return [];
    });
  }
  const groupsIn = (parent: XmlElement): GroupName[] =>
    each(parent, 'group', 'gid', (name, { source }) => ({
      name,
      source,
      perUser: parent.attributes.get('perUser') === 'true',
    }));

  return {
    mappings: each(root, 'permission', 'name', (permission, element) => ({
      permission,
      groups: groupsIn(element),
      source: element.source,
    })),
    globalGroups: groupsIn(root),
    assignments: each(root, 'assign-permission', 'name', (permission, { attributes, source }) => ({
      permission,
      uid: attributes.get('uid') ?? '',
      source,
    })),
    splits: each(root, 'split-permission', 'name', (permission, element) => ({
      permission,
      adds: each(element, 'new-permission', 'name', (name) => name),
      targetSdk: wholeNumber(element.attributes.get('targetSdk')),
      featureFlag: element.attributes.get('featureFlag'),
      source: element.source,
    })),
    libraries: childrenNamed(root, 'library', 'apex-library').flatMap(({ attributes }) => attributes.get('name') ?? []),
    defaultGrants: each(root, 'exception', 'package', (packageName, exception) =>
      each(exception, 'permission', 'name', (permission, { attributes, source }) => ({
        packageName,
        permission,
        isFixed: attributes.get('fixed') === 'true',
        isExempt: attributes.get('whitelisted') === 'true',
        certificate: exception.attributes.get('cert')?.replaceAll(':', '').toLowerCase(),
        source,
      })),
    ).flat(),
    allowlist: ALLOWLISTS.flatMap((list): AllowlistEntry[] =>
      each(root, list, 'package', (packageName, element) =>
        ['permission', 'deny-permission'].flatMap((tag) =>
          each(element, tag, 'name', (permission, { source }) => ({
            list,
            packageName,
            permission,
            allowed: tag === 'permission',
            source,
          })),
        ),
      ).flat(),
    ).concat(
      each(root, 'allow-package-shareduid', 'package', (packageName, { attributes, source }) => ({
        list: 'allow-package-shareduid',
        packageName,
        permission: attributes.get('shareduid') ?? '',
        allowed: true,
        source,
      })),
    ),
  };
}
