import { uniqueBy } from '../../base/collections';
import { baseName } from '../../base/source';
import { wholeNumber } from '../../base/words';
import { linkedPackages, moduleOfPackage, type LinkedPackage } from '../../formats/app/gradle/frameworks';
import type { GradleBuild } from '../../formats/app/gradle/gradleBuild';
import { emptyManifest, moduleOfManifest, type ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import type { Dependency } from '../../formats/app/gradle/moduleSettings';
import { homeOf, type Module, type Modules } from '../../formats/app/gradle/modules';
import { isInstalledPackage } from '../../formats/app/gradle/projectPaths';
import { nameOfFolder, parentOf, resolveFolder, type TreeFile } from '../../formats/app/gradle/projectTree';
import {
  matchingVariant,
  placeholdersOf,
  settingOf,
  sourceSetsOf,
  type Variant,
} from '../../formats/app/gradle/variants';
import type { UnseenLibrary } from './project';

/** From this version of Android's plug-in, a library's manifest has no target, and the merger takes its minimum. */
const LIBRARIES_LOSE_TARGET = 7.4;
const PACKAGE_MANIFEST = /node_modules\/((?:@[^/]+\/)?[^/]+)\/.*src\/main\/AndroidManifest\.xml$/;
const FOR_TESTS = /test|benchmark/i;

/** A module's manifests for one variant, with what its scripts add. */
export function manifestsOf(modules: Modules, module: Module, variant: Variant): ModuleManifests {
  const { settings, script, folder } = module;
  const [main, ...overlays] = ['main', ...sourceSetsOf(variant)].map((set) => {
    const file = modules.manifestOf(module, set);
    return file && modules.tree.manifest(file);
  });
  const own = moduleOfManifest(main ?? emptyManifest(script?.path ?? overlays.find(Boolean)?.source.file ?? folder));
  const minSdk = settingOf(settings, variant, 'minSdk');
  return {
    ...own,
    overlays: overlays.filter((overlay) => overlay !== undefined),
    namespace: settingOf(settings, variant, 'namespace')?.value ?? own.namespace,
    minSdk: minSdk ? wholeNumber((minSdk.isSure && minSdk.value) || undefined) : own.minSdk,
    placeholders: placeholdersOf(settings, variant),
  };
}

interface Library {
  manifests?: ModuleManifests;
  uses: Library[];
}

/** Follows an app's dependencies through the modules that are among the files. */
export class LibraryWalk {
  readonly unseen: UnseenLibrary[] = [];
  /** The modules that were entered, whose files a build depends on. */
  readonly entered: Module[] = [];
  private readonly known = new Map<string, Library>();

  constructor(
    private readonly modules: Modules,
    private readonly app: { build: GradleBuild; module?: Module; variant: Variant; minSdk: number | undefined },
  ) {}

  /** The libraries that a module's scripts name. Those of a variant come before those of all. */
  declaredBy(module: Module, variant: Variant): Library[] {
    return [...sourceSetsOf(variant), ''].flatMap((set) =>
      module.settings.dependencies
        .filter(({ sourceSet }) => sourceSet === set)
        .flatMap((each) => this.follow(module, each)),
    );
  }

  /** The libraries that Flutter, React Native or Expo link by themselves. */
  linkedAt(home: string): Library[] {
    return (linkedPackages(this.modules.tree, home) ?? this.unlisted()).flatMap(
      ({ name, registry, folder, source }) => {
        if (folder) return this.enter(folder, name);
        // A Flutter plug-in's sources lie outside the project, but a build of any variant leaves its archive inside.
        const built =
          registry === 'pub'
            ? [name, `${name}_android`].flatMap((each) => this.archiveIn(`${home}build/${each}/`))
            : [];
        if (built.length > 0) return built;
        this.unseen.push({ name: `${registry}:${name}`, source });
        return [];
      },
    );
  }

  /** An `android` folder that is opened by itself lacks its framework's list of packages. */
  private unlisted(): LinkedPackage[] {
    const [id, source] =
      [...(this.app.module?.settings.unread ?? [])].find(([each]) =>
        /flutter|facebook\.react|^react\.gradle/.test(each),
      ) ?? [];
    if (!id || !source) return [];
    return [
      id.includes('flutter')
        ? { name: 'the packages of pubspec.yaml', registry: 'pub', source }
        : { name: 'the packages of package.json', registry: 'npm', source },
    ];
  }

  /** Modules by their paths, and the built libraries that lie near an app whose script is missing. */
  named(paths: string[], module: Module): Library[] {
    const { tree, folders } = this.modules;
    return paths.flatMap((path) => {
      const folder = module.build.folderOf(path, folders);
      if (folder) return this.enter(folder);
      const installed = moduleOfPackage(tree, `${homeOf(module.folder)}node_modules/${path}`);
      if (installed) return this.enter(installed, path);
      return this.built(tree.under(homeOf(module.folder)).filter(({ key }) => baseName(key) === path));
    });
  }

  private follow(from: Module, { kind, name, source }: Dependency): Library[] {
    const { tree, folders } = this.modules;
    if (kind === 'aar') {
      const files = name.endsWith('/')
        ? tree.under(resolveFolder(from.folder, name))
        : [tree.get(from.folder, name) ?? tree.get(this.app.module?.folder ?? from.folder, name)];
      const found = this.built(files.filter((file) => file !== undefined));
      if (found.length > 0 || name.endsWith('/')) return found;
    }
    const folder = kind === 'module' ? this.app.build.folderOf(name, folders) : undefined;
    if (folder && tree.under(folder).length > 0) return this.enter(folder);
    // A package's modules name each other, and are linked in any case.
    if (kind !== 'module' || !isInstalledPackage(from.folder))
      this.unseen.push({
        name: kind === 'remote' ? name : kind === 'module' ? name.replace(/^:?/, ':') : baseName(name),
        source,
      });
    return [];
  }

  private archiveIn(output: string): Library[] {
    return this.built(this.modules.tree.inside(`${output}outputs/aar/`).slice(-1));
  }

  private built(files: TreeFile[]): Library[] {
    return files.flatMap((file) => {
      const root = file.key.endsWith('.aar') && this.modules.tree.manifest(file);
      if (!root) return [];
      const library = this.known.get(file.key) ?? {
        manifests: moduleOfManifest(root, baseName(file.key), true),
        uses: [],
      };
      this.known.set(file.key, library);
      return library;
    });
  }

  private enter(folder: string, name?: string): Library[] {
    const { build, module: app, variant: wanted, minSdk } = this.app;
    if (folder === app?.folder) return [];
    let library = this.known.get(folder);
    if (library) return [library];
    const module = this.modules.at(folder, build);
    const archive = this.modules.manifestOf(module, 'main') ? [] : this.archiveIn(`${folder}build/`);
    if (archive.length > 0) return archive;
    const variant = matchingVariant(module.settings, app?.settings ?? module.settings, wanted);
    const own = manifestsOf(this.modules, module, variant);
    const written = wholeNumber(settingOf(module.settings, variant, 'targetSdk')?.value ?? undefined);
    const keepsTarget = (build.pluginVersion ?? Infinity) < LIBRARIES_LOSE_TARGET;
    const isFeature = module.settings.plugins.has('com.android.dynamic-feature');
    const targetSdk = isFeature ? undefined : keepsTarget ? (written ?? own.targetSdk) : (own.minSdk ?? minSdk);
    library = { manifests: { ...own, library: name ?? module.path, targetSdk }, uses: [] };
    this.known.set(folder, library);
    this.entered.push(module);
    library.uses = this.declaredBy(module, variant);
    return [library];
  }
}

/** As Gradle orders a class path: level by level as they are named, but none before a library that uses it. */
export function inMergeOrder(direct: Library[]): ModuleManifests[] {
  const all = new Set(direct);
  for (const library of all) for (const used of library.uses) all.add(used);
  const ordered = new Set<Library>();
  const begun = new Set<Library>();
  function place(library: Library): void {
    if (begun.has(library)) return;
    begun.add(library);
    for (const user of all) if (user.uses.includes(library)) place(user);
    ordered.add(library);
  }
  all.forEach(place);
  return [...ordered].flatMap(({ manifests }) => manifests ?? []);
}

/** With no script to say so, the app that is called `app`, or the only one, is taken to use the libraries around it. */
export function likelyLibraries(modules: Modules, app: Module, apps: Module[]): string[] {
  const home = homeOf(app.folder);
  const isMain =
    nameOfFolder(app.folder) === 'app' ||
    !apps.some((other) => other !== app && parentOf(other.folder) === parentOf(app.folder));
  if (!isMain) return [];
  const folders = modules.folders.filter(
    (folder) =>
      folder.startsWith(home) &&
      !apps.some((each) => each.folder === folder) &&
      !FOR_TESTS.test(folder.slice(home.length)),
  );
  const archives = modules.tree
    .under(home)
    .filter(({ key }) => key.endsWith('.aar') && !folders.some((folder) => key.startsWith(folder)));
  // Of one library's builds, the release comes last.
  const newest = uniqueBy(archives.toReversed(), ({ key }) => key.replace(/-(debug|release)\.aar$/, ''));
  const installed = modules.tree.get(home, 'package.json')
    ? []
    : modules.tree.under(`${home}node_modules/`).flatMap(({ key }) => PACKAGE_MANIFEST.exec(key)?.[1] ?? []);
  return [
    ...installed,
    ...folders.map((folder) => app.build.pathOf(folder)),
    ...newest.map(({ key }) => baseName(key)),
  ];
}
