import { compareText, unique } from '../../../base/collections';
import type { Source } from '../../../base/source';
import { android, type XmlElement } from '../../containers/xml';
import { GradleBuild, scriptIn, SETTINGS_SCRIPTS } from './gradleBuild';
import { newBlock, type ModuleSettings } from './moduleSettings';
import { folderOf, isBuildOutput, isInstalledPackage } from './projectPaths';
import { foldersUp, nameOfFolder, parentOf, type ProjectTree, type TreeFile } from './projectTree';

export interface Module {
  folder: string;
  /** Gradle's name for it: `:core:data`. */
  path: string;
  build: GradleBuild;
  script: TreeFile | undefined;
  settings: ModuleSettings;
}

const SOURCE_SET = /src\/([^/]+)\/AndroidManifest\.xml$/;
const NO_FLAVOUR = /^(main|debug|release|profile|android[A-Z].*|commonMain)$|Debug$|Release$|[tT]est/;

const upperFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const joinNames = (names: string[]): string =>
  names.map((name, index) => (index > 0 ? upperFirst(name) : name)).join('');

const hasLauncher = (element: XmlElement): boolean =>
  /\.category\.(LEANBACK_)?LAUNCHER$/.test(android(element, 'name') ?? '') || element.children.some(hasLauncher);

/** The modules of all the projects that are loaded. */
export class Modules {
  /** Of those that are the user's own. */
  readonly folders: string[];
  private readonly builds = new Map<string, GradleBuild>();
  private readonly known = new Map<string, Module>();

  constructor(readonly tree: ProjectTree) {
    const own = tree.files.filter(({ key }) => !isInstalledPackage(key) && !isBuildOutput(key));
    const folders = own.flatMap(({ key }) => {
      if (SOURCE_SET.test(key)) return key.replace(SOURCE_SET, '');
      return scriptIn(tree, folderOf(key))?.key === key ? folderOf(key) : [];
    });
    this.folders = unique(folders).sort(compareText);
  }

  private buildOf(folder: string): GradleBuild {
    const above = foldersUp(folder);
    const root =
      above.find((each) => this.tree.get(each, ...SETTINGS_SCRIPTS)) ??
      above.findLast((each) => scriptIn(this.tree, each)) ??
      homeOf(folder);
    const build = this.builds.get(root) ?? new GradleBuild(this.tree, root);
    this.builds.set(root, build);
    return build;
  }

  /** A library is read as part of the build of the app that uses it, wherever it lies. */
  at(folder: string, build = this.buildOf(folder)): Module {
    const key = `${build.root} ${folder}`;
    let module = this.known.get(key);
    if (!module) {
      module = {
        folder,
        path: build.pathOf(folder),
        build,
        script: scriptIn(this.tree, folder),
        settings: build.settingsOf(folder),
      };
      this.addUnspokenVariants(module);
      this.known.set(key, module);
    }
    return module;
  }

  /** Where no script could be read, the source sets are all that tells of flavours. */
  private addUnspokenVariants(module: Module): void {
    const { flavours, buildTypes, plugins } = module.settings;
    const sets = this.tree.under(`${module.folder}src/`).flatMap(({ key }) => SOURCE_SET.exec(key)?.[1] ?? []);
    const isFlutter = [...plugins.keys()].some((id) => id.includes('flutter')) || sets.includes('profile');
    if (isFlutter && !buildTypes.has('profile'))
      buildTypes.set('profile', { ...newBlock('profile'), fallbacks: ['debug', 'release'] });
    if (flavours.size > 0 || (module.script && !conventionOf(module))) return;
    for (const name of sets.filter((set) => !NO_FLAVOUR.test(set) && !buildTypes.has(set)))
      flavours.set(name, newBlock(name));
  }

  manifestOf({ folder, settings }: Module, set: string): TreeFile | undefined {
    const moved = settings.manifestPaths.get(set);
    const usual = [set, `android${upperFirst(set)}`].map((name) => `src/${name}/AndroidManifest.xml`);
    return this.tree.get(
      folder,
      ...(moved ? [moved] : []),
      ...usual,
      ...(set === 'main' ? ['AndroidManifest.xml'] : []),
    );
  }

  /** Undefined where neither its scripts nor its manifest say. */
  private isApp(module: Module): boolean | undefined {
    const { plugins, unread, defaults } = module.settings;
    const ids = [...plugins.keys()];
    if (ids.some((id) => /^com\.android\.(.*library|test|dynamic-feature|asset-pack)$/.test(id))) return false;
    if (ids.includes('com.android.application') || defaults.settings.has('applicationId')) return true;
    const file = this.manifestOf(module, 'main');
    const names = [...unread.keys()].join(' ');
    if (!file || /library|feature/i.test(names)) return false;
    if (/android[.-]?app/i.test(names)) return true;
    const manifest = this.tree.manifest(file);
    return (manifest && hasLauncher(manifest)) || nameOfFolder(module.folder) === 'app' || undefined;
  }

  private hasIcon(module: Module): boolean {
    const file = this.manifestOf(module, 'main');
    return (file && this.tree.manifest(file))?.children.some((child) => android(child, 'icon')) ?? false;
  }

  apps(): Module[] {
    const all = this.folders.map((folder) => this.at(folder));
    const sure = all.filter((module) => this.isApp(module));
    // With no app near it, a module that may be one is taken for one.
    const isAlone = ({ folder }: Module): boolean => !sure.some((app) => folder.startsWith(homeOf(app.folder)));
    const apps = all.filter(
      (module) =>
        sure.includes(module) ||
        (this.isApp(module) === undefined && isAlone(module) && (sure.length === 0 || this.hasIcon(module))),
    );
    const isIncluded = ({ build, folder }: Module): boolean =>
      folder === build.root || [...build.included.values()].includes(folder);
    // One that the settings leave out is not built, unless they name their modules in a way that was not followed.
    return apps.filter(
      (app) => isIncluded(app) || !apps.some((other) => other.build === app.build && isIncluded(other)),
    );
  }
}

/** The top of the project that an app's folder is likely to be in, going by names alone. */
export function homeOf(folder: string): string {
  let home = parentOf(folder) || folder;
  for (const name of [/^(android[\w-]*|apps)$/, /^example$/]) if (name.test(nameOfFolder(home))) home = parentOf(home);
  return home;
}

const PUBLIC_PLUGIN =
  /^(com\.(android|google|facebook|github|diffplug|squareup|mikepenz|autonomousapps|onesignal|huawei)|app\.cash|de\.mannodermaus|dotenv|fonts\.gradle|sentry|codepush|react\.gradle|a script|org\.(jetbrains|gradle|jlleitschuh|sonarqube)|androidx|dagger|kotlin|io\.|dev\.flutter|maven-publish|jacoco|checkstyle|signing|idea|realm|java)/;

/** A plug-in or script that is not public, could not be read, and so may set anything. */
export function conventionOf({ settings }: Module): [string, Source] | undefined {
  const unread = [...settings.unread].filter(([id]) => !PUBLIC_PLUGIN.test(id));
  return unread.find(([id]) => /app|android|convention/i.test(id)) ?? unread[0];
}
