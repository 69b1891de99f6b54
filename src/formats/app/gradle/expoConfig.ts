import { lineFinder, type Source } from '../../../base/source';
import type { XmlElement } from '../../containers/xml';
import { objectAt } from './frameworks';
import { emptyManifest } from './moduleManifests';
import type { Setting } from './moduleSettings';
import { folderOf, isInstalledPackage } from './projectPaths';
import type { ProjectTree, TreeFile } from './projectTree';

/** An Expo app with no `android` folder. Its manifest is written at build time, from its configuration. */
export interface ExpoApp {
  file: TreeFile;
  manifest: XmlElement;
  applicationId?: Setting;
  minSdk?: Setting;
  targetSdk?: Setting;
}

const CONFIGS = ['app.config.ts', 'app.config.js', 'app.json'];

/** The first match in any of the files, with its place. */
function find(files: TreeFile[], pattern: RegExp): { value: string; sourceAt: (offset: number) => Source } | undefined {
  for (const { path, text } of files) {
    // A commented line keeps its length, so that places stay true.
    const match = pattern.exec(text.replace(/^[ \t]*\/\/.*/gm, (line) => ' '.repeat(line.length)));
    const value = match?.[1];
    if (!match || value === undefined) continue;
    const at = match.index + match[0].lastIndexOf(value);
    return { value, sourceAt: (offset) => ({ file: path, line: lineFinder(text)(at + offset) }) };
  }
  return undefined;
}

function settingIn(files: TreeFile[], key: string): Setting | undefined {
  const all = files.flatMap((file) => find([file], new RegExp(String.raw`\b${key}["']?\s*:\s*([^,}\n]+)`)) ?? []);
  // Of a choice between names, the last is as a rule the store's.
  const literals = all.map(({ value }) => /(?:^|[:|?] *)["'`]([\w.]+)["'`]$|^(\d+)$/.exec(value.trim()));
  const literal = literals.find(Boolean);
  return (
    all[0] && { value: literal?.[1] ?? literal?.[2], isSure: literals[0]?.index === 0, source: all[0].sourceAt(0) }
  );
}

function requestsIn(files: TreeFile[], key: string, marker: [string, string][]): XmlElement[] {
  const found = find(files, new RegExp(String.raw`\bandroid["']?\s*:[^]*?\b${key}["']?\s*:\s*\[([^\]]*)`));
  if (!found) return [];
  return [...found.value.matchAll(/["']([\w.]*[A-Z][\w.]*)["']/g)].map(({ 1: name = '', index }) => ({
    name: 'uses-permission',
    attributes: new Map([['android:name', name.includes('.') ? name : `android.permission.${name}`], ...marker]),
    children: [],
    source: found.sourceAt(index),
  }));
}

export function expoApps(tree: ProjectTree): ExpoApp[] {
  return tree.files.flatMap(({ key, text }) => {
    const home = folderOf(key);
    const isExpo =
      key.endsWith('/package.json') &&
      !isInstalledPackage(key) &&
      /"expo"\s*:/.test(objectAt(text, 'dependencies')?.text ?? '');
    const files =
      isExpo && tree.under(`${home}android/`).length === 0 ? CONFIGS.flatMap((name) => tree.get(home, name) ?? []) : [];
    const [file] = files;
    if (!file) return [];
    const blocked = requestsIn(files, 'blockedPermissions', [['tools:node', 'remove']]);
    const isBlocked = (request: XmlElement): boolean =>
      blocked.some((each) => each.attributes.get('android:name') === request.attributes.get('android:name'));
    const children = [...requestsIn(files, 'permissions', []).filter((request) => !isBlocked(request)), ...blocked];
    const [applicationId, minSdk, targetSdk] = ['package', 'minSdkVersion', 'targetSdkVersion'].map((name) =>
      settingIn(files, name),
    );
    return { file, manifest: { ...emptyManifest(file.path), children }, applicationId, minSdk, targetSdk };
  });
}
