import { baseName } from '../../../base/source';
import { isSkippedFolder } from '../../intake/rawFile';

// Which files of a tree are read, judged by their paths alone, so that a folder, an archive and a git revision agree.
// Paths count from the top of the tree, and are joined with "/".

export interface ChosenPath {
  path: string;
  /** It is one of a project's files, and means something only together with the others. */
  isOfProject: boolean;
}

/** Where a module's code lives, when it is that of the build itself: convention plug-ins and their constants. */
const BUILD_LOGIC =
  /(^|\/)(buildSrc|[\w.-]*(build[-_]?(logic|src|plugins?|config|conventions?|support)|gradle[-_]?plugins?|conventions?)[\w.-]*|plugins|gradle)\//i;
const CODE_OF_SOURCE_SET =
  /(^|\/)src\/[^/]+\/(java|kotlin|groovy|res|assets|resources|composeResources|cpp|jni|jniLibs)$/;
const BUILD_SCRAPS = /(^|\/)build\/([^/]+\/)?(generated|tmp|kotlin|kspCaches|classes|snapshot|reports|test-results)$/;
const MERGED_MANIFESTS = /^intermediates(\/merged_manifests?(\/.*)?)?$/;
/** What is entered of an npm package: the places where its Android module can be, and that module's source sets. */
const NATIVE_MODULE =
  /^(@[^/]+|(@[^/]+\/)?[^/.@][^/]*(\/(lib|src|platforms)|\/((lib|src|platforms)\/)?(android|capacitor)(\/libs|\/src(\/[^/]+)?)?)?)$/;

const after = (path: string, folder: string): string | undefined => {
  const at = `/${path}/`.indexOf(`/${folder}/`);
  return at < 0 ? undefined : path.slice(at);
};

/** Whether a folder can hold anything that `pathsThatMatter` would choose. Its parents are taken to have passed. */
export function isWorthEntering(folder: string): boolean {
  const inPackages = after(folder, 'node_modules');
  if (inPackages) return inPackages === 'node_modules' || NATIVE_MODULE.test(inPackages.slice('node_modules/'.length));
  const inOutput = after(folder, 'intermediates');
  if (inOutput) return MERGED_MANIFESTS.test(inOutput);
  const name = baseName(folder);
  if (name === '.') return true;
  if (isSkippedFolder(name) || name === 'Pods' || BUILD_SCRAPS.test(folder)) return false;
  return (
    !CODE_OF_SOURCE_SET.test(folder) || (BUILD_LOGIC.test(folder) && /src\/main\/(java|kotlin|groovy)$/.test(folder))
  );
}

const MODULE_SCRIPT = /^build\.gradle(\.kts)?$/;
const IN_SOURCE_SET = /(^|\/)src\/[^/]+\/AndroidManifest\.xml$/;
const TOP_OF_CHECKOUT = /^((settings|build)\.gradle(\.kts)?|pubspec\.yaml|package\.json|\.gitignore)$/;
const BUILD_OUTPUT =
  /(^|\/)(outputs\/(logs\/manifest-merger-.*-report\.txt|aar\/[^/]+\.aar)|intermediates\/.*\/AndroidManifest\.xml)$/;
const OF_ANY_MODULE = /\.gradle(\.kts)?$|^gradle\.properties$|Manifest[\w-]*\.xml$|\.aar$|^expo-module\.config\.json$/;
const OF_OWN_MODULE =
  /\.versions\.toml$|^(versions?\.properties|pubspec\.yaml|\.flutter-plugins-dependencies|package\.json|app\.json|react-native\.config\.js|app\.config\.[jt]s)$/;
/** Files of a device that are kept beside a system app's code. */
const OF_DEVICE = /^(privapp[\w.-]*\.xml|platform\.xml|packages\.list)$/;

/** Gradle wrote it. */
export const isBuildOutput = (path: string): boolean => BUILD_OUTPUT.test(path);

/** npm put it there. */
export const isInstalledPackage = (path: string): boolean => after(path, 'node_modules') !== undefined;

/** With its last "/". The top is the empty text. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

function isProjectFile(path: string): boolean {
  const name = baseName(path);
  if (BUILD_OUTPUT.test(path)) return !/(AndroidTest|UnitTest|android-test)[/-]/.test(path);
  if (after(path, 'intermediates') || /(^|\/)src\/(androidTest|test)[^/]*\//.test(path)) return false;
  if (OF_ANY_MODULE.test(name)) return true;
  if (after(path, 'node_modules')) return false;
  if (OF_OWN_MODULE.test(name) || /(^|\/)gradle\/[^/]+\.toml$/.test(path)) return true;
  return /\.(kt|java|groovy)$/.test(name) && BUILD_LOGIC.test(path) && /(^|\/)src\/main\//.test(path);
}

function* foldersAbove(path: string): Generator<string> {
  yield '';
  for (let at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) yield path.slice(0, at + 1);
}

/** The folders, each with its last "/", that are an Android module or the top of a checkout that holds one. */
function projectFolders(paths: string[]): Set<string> {
  const own = paths.filter((path) => !after(path, 'node_modules') && !after(path, 'intermediates'));
  const foldersWith = (name: RegExp): Set<string> =>
    new Set(own.filter((path) => name.test(baseName(path))).map(folderOf));
  const [scripted, tops, npm] = [MODULE_SCRIPT, TOP_OF_CHECKOUT, /^package\.json$/].map(foldersWith);
  const expo = foldersWith(
    /^(eas\.json|metro\.config\.js|babel\.config\.js|expo-env\.d\.ts|App\.[jt]sx?|tsconfig\.json)$/,
  );
  const modules = own.flatMap((path) => {
    if (IN_SOURCE_SET.test(path)) return path.replace(/src\/[^/]+\/[^/]+$/, '');
    const [name, folder] = [baseName(path), folderOf(path)];
    if (name === 'AndroidManifest.xml') return [...foldersAbove(path)].slice(-2).filter((each) => scripted?.has(each));
    return /^app\.(json|config\.[jt]s)$/.test(name) && npm?.has(folder) && expo.has(folder) ? folder : [];
  });
  return new Set(modules.flatMap((module) => [module, ...[...foldersAbove(module)].filter((each) => tops?.has(each))]));
}

/**
 * The files to read, in the order given. Of a project, those are its manifests, its build scripts and what Gradle's
 * merger has left. Outside one, they are all but the files of tools.
 */
export function pathsThatMatter(paths: string[]): ChosenPath[] {
  const entered = new Map([['', true]]);
  function isEntered(folder: string): boolean {
    let known = entered.get(folder);
    if (known === undefined) {
      known = isEntered(folderOf(folder.slice(0, -1))) && isWorthEntering(folder.slice(0, -1));
      entered.set(folder, known);
    }
    return known;
  }
  const reached = paths.filter((path) => isEntered(folderOf(path)));
  const projects = projectFolders(reached);
  const madeBySoong = new Set(reached.filter((path) => /(^|\/)Android\.(bp|mk)$/.test(path)).map(folderOf));
  return reached.flatMap((path): ChosenPath[] => {
    const isInside = projects.size > 0 && [...foldersAbove(path)].some((folder) => projects.has(folder));
    const isPlain = !path.split('/').some((part) => part !== '.' && isSkippedFolder(part));
    if (!isInside && !(projects.size > 0 && BUILD_OUTPUT.test(path)))
      return isPlain ? [{ path, isOfProject: false }] : [];
    const [name, folder] = [baseName(path), folderOf(path)];
    const isSystemApp =
      name === 'AndroidManifest.xml' && madeBySoong.has(folder) && !projects.has(folder) && !IN_SOURCE_SET.test(path);
    if (isPlain && (isSystemApp || OF_DEVICE.test(name))) return [{ path, isOfProject: false }];
    return isProjectFile(path) ? [{ path, isOfProject: true }] : [];
  });
}
