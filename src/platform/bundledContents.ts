import type { Source } from '../base/source';
import { readManifest } from '../formats/app/manifest/manifest';
import { parseXml, type XmlElement } from '../formats/containers/xml';
import { readFileListing } from '../formats/device/fileListing';
import { readAidHeader } from '../formats/device/image/aidHeader';
import { readSystemConfig, type AllowlistEntry } from '../formats/device/image/systemConfig';
import type { Content } from '../formats/intake/readers';
import type { TextFile } from '../formats/problem';
import { bundledFilesOf, type BundledFile, type BundledRole } from './bundledFiles';
import type { Profile } from './profile';

// The two long files are not written out and parsed again: their records are made from the profile, with the lines that
// they have in the text. A test holds each record to what a reader makes of that text.

/** Below the note that opens each file. */
const ROOT_LINE = 2;

/** Hands out the lines below the root's, in order. */
function lineCounter(file: string): () => Source {
  let line = ROOT_LINE;
  return () => ({ file, line: ++line, endLine: line });
}

function emptyRoot(name: string, file: string, attributes: [string, string][] = []): XmlElement {
  return { name, attributes: new Map(attributes), children: [], source: { file, line: ROOT_LINE, endLine: ROOT_LINE } };
}

const CONTENTS: Record<BundledRole, (file: TextFile, profile: Profile) => Content> = {
  framework(file, { permissionGroups, permissions }) {
    const next = lineCounter(file.path);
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
    const next = lineCounter(file.path);
    const allowlist = (profile.allowlist ?? []).flatMap(({ packageName, permissions }) => {
      next();
      const entries = permissions.map((permission): AllowlistEntry => ({
        list: 'privapp-permissions',
        packageName,
        permission,
        allowed: true,
        source: next(),
      }));
      if (entries.length > 0) next();
      return entries;
    });
    return {
      kind: 'system-config',
      config: { ...readSystemConfig(emptyRoot('permissions', file.path), file), allowlist },
    };
  },
  platform: (file) => ({ kind: 'system-config', config: readSystemConfig(parseXml(file), file) }),
  listing: (file) => ({ kind: 'files', entries: readFileListing(file) }),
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
