import { once } from '../base/once';
import type { Source } from '../base/source';
import { readManifest } from '../formats/app/manifest/manifest';
import type { XmlElement } from '../formats/containers/xml';
import { readFileListing } from '../formats/device/fileListing';
import { readAidHeader } from '../formats/device/image/aidHeader';
import { readSystemConfig, type AllowlistEntry, type SystemConfig } from '../formats/device/image/systemConfig';
import type { Content } from '../formats/intake/readers';
import type { TextFile } from '../formats/problem';
import { bundledFilesOf, type BundledFile, type BundledRole } from './bundledFiles';
import type { Profile } from './profile';

// The XML files are not written out and parsed again: their records are made from the profile, with the lines that
// they have in the text. A test holds each record to what a reader makes of that text.

/** Below the note that opens each file. */
const ROOT_LINE = 2;

interface LineCounter {
  next: () => Source;
  /** An element with a child for each item, and then its end tag. */
  within: <Item, Child>(
    items: Item[],
    read: (item: Item, source: Source) => Child,
  ) => { source: Source; children: Child[] };
}

/** Hands out the lines below the root's, in order. */
function lineCounter(file: string): LineCounter {
  let line = ROOT_LINE;
  const next = (): Source => ({ file, line: ++line, endLine: line });
  return {
    next,
    within(items, read) {
      const element = { source: next(), children: items.map((item) => read(item, next())) };
      if (items.length > 0) next();
      return element;
    },
  };
}

function emptyRoot(name: string, file: string, attributes: [string, string][] = []): XmlElement {
  return { name, attributes: new Map(attributes), children: [], source: { file, line: ROOT_LINE, endLine: ROOT_LINE } };
}

function configOf(file: TextFile, parts: Partial<SystemConfig>): Content {
  return {
    kind: 'system-config',
    config: { ...readSystemConfig(emptyRoot('permissions', file.path), file), ...parts },
  };
}

const CONTENTS: Record<BundledRole, (file: TextFile, profile: Profile) => Content> = {
  framework(file, { permissionGroups, permissions }) {
    const { next } = lineCounter(file.path);
    const manifest = {
      ...readManifest(emptyRoot('manifest', file.path, [['package', 'android']]), file),
      permissionGroups: permissionGroups.map((name) => ({ name, source: next() })),
      permissions: permissions.map(({ name, level, group, restriction, featureFlag }) => ({
        name,
        source: next(),
        featureFlag,
        protectionLevel: level,
        permissionGroup: group,
        permissionFlags: restriction,
      })),
    };
    return { kind: 'manifest', manifest };
  },
  allowlist(file, profile) {
    const { within } = lineCounter(file.path);
    const allowlist = (profile.allowlist ?? []).flatMap(
      ({ packageName, permissions }) =>
        within(permissions, (permission, source): AllowlistEntry => ({
          list: 'privapp-permissions',
          packageName,
          permission,
          allowed: true,
          source,
        })).children,
    );
    return configOf(file, { allowlist });
  },
  platform(file, profile) {
    const { next, within } = lineCounter(file.path);
    const mappings = profile.mappings.map(({ permission, groups }) => {
      const { source, children } = within(groups, (name, at) => ({ name, source: at, perUser: false }));
      return { permission, groups: children, source };
    });
    const assignments = profile.assignments.map((assignment) => ({ ...assignment, source: next() }));
    const splits = profile.splits.map((split) => ({ ...split, source: within(split.adds, String).source }));
    return configOf(file, { mappings, assignments, splits });
  },
  listing(file) {
    const read = once(() => readFileListing(file));
    return {
      kind: 'files',
      get entries() {
        return read();
      },
    };
  },
  aids: (file) => ({ kind: 'aid-header', header: readAidHeader(file) }),
};

const bundles = new WeakMap<Profile, { file: BundledFile; content: Content }[]>();

export function bundleOf(profile: Profile): { file: BundledFile; content: Content }[] {
  const bundle =
    bundles.get(profile) ??
    bundledFilesOf(profile).map(([role, file]) => {
      const asInput: TextFile = {
        path: file.path,
        get text() {
          return file.text;
        },
        warn: () => undefined,
      };
      return { file, content: CONTENTS[role](asInput, profile) };
    });
  bundles.set(profile, bundle);
  return bundle;
}
