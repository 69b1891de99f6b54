import { once } from '../base/once';
import { bundledListing } from './bundledFilesystem';
import type { Profile } from './profile';
import { releaseAndLevel } from './releases';
import { holds } from './rules';

export interface BundledFile {
  path: string;
  text: string;
}

const BUNDLED_FRAMEWORK = 'framework-manifest.xml';
const FOLDER = 'bundled/api-';

export function bundledFolder(api: number): string {
  return `${FOLDER}${api}/`;
}

export function isBundled(path: string): boolean {
  return path.startsWith(FOLDER);
}

export type BundledRole = 'framework' | 'platform' | 'allowlist' | 'listing' | 'aids';

/** A profile in the shapes of Android's own files, so that a reason can point at a line. A text is written when it is first read. */
export function bundledFilesOf(profile: Profile): [BundledRole, BundledFile][] {
  const note = `Written by Sandglass from its facts for ${releaseAndLevel(profile.api)}. Line numbers are not AOSP's.`;
  function file(role: BundledRole, name: string, write: () => string[]): [BundledRole, BundledFile] {
    const text = once(() => `${write().join('\n')}\n`);
    const path = bundledFolder(profile.api) + name;
    return [
      role,
      {
        path,
        get text() {
          return text();
        },
      },
    ];
  }
  const [comment, { allowlist }] = [`<!-- ${note} -->`, profile];
  return [
    file('framework', BUNDLED_FRAMEWORK, () => [comment, ...frameworkManifest(profile)]),
    file('platform', 'platform.xml', () => [comment, ...platformXml(profile)]),
    ...(allowlist
      ? [file('allowlist', 'privapp-permissions-platform.xml', () => [comment, ...allowlistXml(allowlist)])]
      : []),
    file('listing', 'ls-l.txt', () => [`# ${note}`, ...bundledListing(profile.api)]),
    file('aids', 'android_filesystem_config.h', () => [`/* ${note} */`, ...aidHeader(profile)]),
  ];
}

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, children: string[] = []): string[] {
  const written = Object.entries(attributes).map(([key, value]) => (value === undefined ? '' : ` ${key}="${value}"`));
  const opening = `<${name}${written.join('')}`;
  return children.length ? [`${opening}>`, ...children.map((line) => `  ${line}`), `</${name}>`] : [`${opening} />`];
}

function frameworkManifest({ permissionGroups, permissions }: Profile): string[] {
  return element('manifest', { 'xmlns:android': 'http://schemas.android.com/apk/res/android', package: 'android' }, [
    ...permissionGroups.flatMap((name) => element('permission-group', { 'android:name': name })),
    ...permissions.flatMap(({ name, level, group, restriction, featureFlag }) =>
      element('permission', {
        'android:name': name,
        'android:protectionLevel': level,
        'android:permissionGroup': group,
        'android:permissionFlags': restriction,
        'android:featureFlag': featureFlag,
      }),
    ),
  ]);
}

function platformXml({ mappings, assignments, splits }: Profile): string[] {
  return element('permissions', {}, [
    ...mappings.flatMap(({ permission, groups }) =>
      element(
        'permission',
        { name: permission },
        groups.flatMap((gid) => element('group', { gid })),
      ),
    ),
    ...assignments.flatMap(({ permission, uid }) => element('assign-permission', { name: permission, uid })),
    ...splits.flatMap(({ permission, adds, targetSdk, featureFlag }) =>
      element(
        'split-permission',
        { name: permission, targetSdk, featureFlag },
        adds.flatMap((name) => element('new-permission', { name })),
      ),
    ),
  ]);
}

function allowlistXml(allowlist: NonNullable<Profile['allowlist']>): string[] {
  const entries = allowlist.flatMap(({ packageName, permissions }) =>
    element(
      'privapp-permissions',
      { package: packageName },
      permissions.flatMap((name) => element('permission', { name })),
    ),
  );
  return element('permissions', {}, entries);
}

function aidHeader({ api, aids }: Profile): string[] {
  if (holds('aidNamesComeFromMacros', api))
    return aids.flatMap(({ macro, name, id }) => (name ? `#define ${macro} ${id}` : []));
  return [
    ...aids.map(({ macro, id }) => `#define ${macro} ${id}`),
    '',
    'android_ids[] = {',
    ...aids.flatMap(({ macro, name }) => (name ? `  { "${name}", ${macro} },` : [])),
    '};',
  ];
}
