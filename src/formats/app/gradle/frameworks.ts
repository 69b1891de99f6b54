import { unique } from '../../../base/collections';
import { lineFinder, type Source } from '../../../base/source';
import { folderOf } from './projectPaths';
import { nameOfFolder, foldersUp, resolveFolder, type ProjectTree, type TreeFile } from './projectTree';

// Flutter, React Native and Expo link an app's libraries by themselves, from their own lists of packages.

export interface LinkedPackage {
  name: string;
  registry: 'npm' | 'pub';
  /** Of its Android module, where that is among the files. */
  folder?: string;
  source: Source;
}

const MODULE_FOLDERS = ['android', 'lib/android', 'src/android', 'platforms/android'];
const MODULE_FILES = ['build.gradle', 'build.gradle.kts', 'src/main/AndroidManifest.xml'];

export function moduleOfPackage(tree: ProjectTree, folder: string): string | undefined {
  return MODULE_FOLDERS.map((inner) => resolveFolder(folder, inner)).find((each) => tree.get(each, ...MODULE_FILES));
}

/** What stands between the braces after a key, in JSON or in JavaScript, and where it starts. */
export function objectAt(text: string, key: string): { text: string; at: number } | undefined {
  const start = new RegExp(String.raw`(?<![\w-])${key}["']?\s*:\s*\{`).exec(text);
  if (!start) return undefined;
  const at = start.index + start[0].length;
  let [end, depth] = [at, 1];
  for (; end < text.length && depth > 0; end++) depth += Number(text[end] === '{') - Number(text[end] === '}');
  return { text: text.slice(at, end), at };
}

function npmPackages(tree: ProjectTree, list: TreeFile): LinkedPackage[] {
  const home = folderOf(list.key);
  const lineOf = lineFinder(list.text);
  const stores = foldersUp(home).map((folder) => `${folder}node_modules/`);
  const installed = stores.flatMap((store) => tree.under(store));
  const config = tree.get(home, 'react-native.config.js')?.text ?? '';
  const isUnlinked = (name: string): boolean =>
    /android["']?\s*:\s*null/.test(objectAt(config, name.replaceAll('.', '\\.'))?.text ?? '');
  const named = ['dependencies', 'devDependencies'].flatMap((section) => {
    const { text = '', at = 0 } = objectAt(list.text, section) ?? {};
    return [...text.matchAll(/"([@\w./-]+)"\s*:\s*"([^"]*)"/g)].flatMap(
      ({ 1: name = '', 2: version = '', index }): LinkedPackage[] => {
        const local = /^(?:file|link):(.*)/.exec(version)?.[1];
        const places = [...stores.map((store) => store + name), ...(local ? [resolveFolder(home, local)] : [])];
        const folder =
          name === 'react-native' ? undefined : places.map((place) => moduleOfPackage(tree, place)).find(Boolean);
        // With the packages installed, one that has no Android module is only JavaScript.
        const mayBeNative =
          installed.length === 0 && section === 'dependencies' && /react-native|expo|^@notifee|^rn-/.test(name);
        const source = { file: list.path, line: lineOf(at + index) };
        return (folder || mayBeNative || name === 'react-native') && !isUnlinked(name)
          ? [{ name, registry: 'npm', folder, source }]
          : [];
      },
    );
  });
  const expo = named.find(({ name }) => name === 'expo');
  if (!expo) return named;
  // Expo also links the modules that its own packages depend on, and those in modules/.
  const others = [...installed, ...tree.under(`${home}modules/`)].flatMap(({ key }): LinkedPackage[] => {
    const folder = key.endsWith('/expo-module.config.json') ? moduleOfPackage(tree, folderOf(key)) : undefined;
    return folder && !named.some((each) => each.folder === folder)
      ? [{ ...expo, name: nameOfFolder(folderOf(key)), folder }]
      : [];
  });
  return [...named, ...others];
}

function pubPackages(tree: ProjectTree, list: TreeFile, seen = new Set<TreeFile>()): LinkedPackage[] {
  if (seen.has(list)) return [];
  seen.add(list);
  const lineOf = lineFinder(list.text);
  const section = /^dependencies:.*\n(?:(?:[ \t#].*)?\n)*/m.exec(`${list.text}\n`);
  const indent = /\n( +)\w/.exec(section?.[0] ?? '')?.[1] ?? '  ';
  const entries = section?.[0].matchAll(new RegExp(String.raw`^${indent}(\w+):(.*(?:\n${indent} .*)*)`, 'gm')) ?? [];
  return [...entries].flatMap(({ 1: name = '', 2: details = '', index }): LinkedPackage[] => {
    if (/\bsdk:/.test(details)) return [];
    const source = { file: list.path, line: lineOf((section?.index ?? 0) + index) };
    const path = /\bgit:/.test(details) ? undefined : /\bpath: *["']?([^\s"'}]+)/.exec(details)?.[1];
    const home = path === undefined ? undefined : resolveFolder(folderOf(list.key), path);
    const [folder, inner] = home === undefined ? [] : [moduleOfPackage(tree, home), tree.get(home, 'pubspec.yaml')];
    return [
      ...(folder || !inner ? [{ name, registry: 'pub' as const, folder, source }] : []),
      ...(inner ? pubPackages(tree, inner, seen) : []),
    ];
  });
}

/** Once the packages are fetched, Flutter lists those that have an Android part, with the ones that others bring. */
function onlyPlugins(packages: LinkedPackage[], list: TreeFile | undefined): LinkedPackage[] {
  const section = list && /"android"\s*:\s*\[([^]*?)\]\s*,\s*"(?:macos|ios|linux|windows|web)"/.exec(list.text)?.[1];
  if (section === undefined || !list) return packages;
  const plugins = [...section.matchAll(/"name"\s*:\s*"(\w+?)(?:_android)?"/g)].map(
    ([, name = '']): LinkedPackage =>
      packages.find((each) => each.name === name) ?? { name, registry: 'pub', source: { file: list.path, line: 1 } },
  );
  return unique([...packages.filter(({ folder }) => folder), ...plugins]);
}

/** For the framework's project whose top is `home`. Undefined where there is no list of packages. */
export function linkedPackages(tree: ProjectTree, home: string): LinkedPackage[] | undefined {
  if (!home) return undefined;
  const [pubspec, npm] = [tree.get(home, 'pubspec.yaml'), tree.get(home, 'package.json')];
  if (pubspec) return onlyPlugins(pubPackages(tree, pubspec), tree.get(home, '.flutter-plugins-dependencies'));
  return npm && /"(react-native|expo)"\s*:/.test(npm.text) ? npmPackages(tree, npm) : undefined;
}
