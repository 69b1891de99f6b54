import { baseName } from '../../../base/source';
import { BuildLogic } from './buildLogic';
import { accessorOf, readCatalogue } from './catalogue';
import type { ModuleSettings } from './moduleSettings';
import { folderOf, isInstalledPackage } from './projectPaths';
import { nameOfFolder, readProperties, resolveFolder, type ProjectTree, type TreeFile } from './projectTree';
import type { Statement } from './script/host';
import { itemsOf, textOf, type Value } from './script/values';
import { ScriptHost, type BuildContext } from './scriptHost';

export const SETTINGS_SCRIPTS = ['settings.gradle', 'settings.gradle.kts'];

export function scriptIn(tree: ProjectTree, folder: string): TreeFile | undefined {
  const names = ['build', nameOfFolder(folder)].flatMap((name) => [`${name}.gradle`, `${name}.gradle.kts`]);
  return tree.get(folder, ...names);
}

const PLUGIN_VERSION =
  /(?:com\.android\.tools\.build:gradle:|com\.android\.application["')]+ +version +["']|^ *(?:agp|android[-_]?gradle[-_]?plugin)(?:[-_]?version)? *= *["'])(\d+\.\d)/im;

const fullPath = (path: string): string => path.replace(/^:?/, ':');

/** One Gradle build: what its settings include, and what its modules share. */
export class GradleBuild {
  /** The folder of each module that the settings name, by its path. */
  readonly included = new Map<string, string>();
  private readonly includedBuilds: string[] = [];
  /** Of Android's Gradle plug-in, as 8.2, where the build spells it out. */
  readonly pluginVersion: number | undefined;
  private byAccessor: Map<string, string> | undefined;
  private readonly context: BuildContext;
  private readonly top: ScriptHost;
  private readonly modules = new Map<string, ModuleSettings>();

  constructor(
    private readonly tree: ProjectTree,
    readonly root: string,
  ) {
    const own = tree.under(root).filter(({ key }) => !isInstalledPackage(key.slice(root.length)));
    const catalogues = new Map(
      own
        .filter(({ key }) => key.startsWith(`${root}gradle/`) && key.endsWith('.toml'))
        .map((file) => [baseName(file.key).replace(/\..*/, ''), readCatalogue(file)]),
    );
    const properties = new Map<string, Value>(readProperties(tree.get(root, 'gradle.properties')));
    const modulePaths = own.flatMap(({ key }) =>
      /\/build\.gradle(\.kts)?$/.test(key) && folderOf(key) !== root ? this.pathOf(folderOf(key)) : [],
    );
    this.context = { tree, root, modulePaths, logic: new BuildLogic(tree, own), catalogues, properties };
    new ScriptHost(this.context, root, properties, (statement) => this.hearSettings(statement)).readAll(
      tree.get(root, ...SETTINGS_SCRIPTS),
    );
    // Several builds may share plug-ins that lie outside them all.
    const outside = this.includedBuilds
      .filter((folder) => !folder.startsWith(root))
      .flatMap((folder) => tree.under(folder));
    const code = [...own, ...outside.filter(({ key }) => !isInstalledPackage(key))];
    if (code.length > own.length) this.context.logic = new BuildLogic(tree, code);
    for (const file of code.filter(
      ({ key, text }) => /\.gradle(\.kts)?$/.test(key) && text.includes('implementationClass'),
    ))
      this.readRegistrations(file);
    this.top = new ScriptHost(this.context, root, properties).readAll(scriptIn(tree, root));
    this.modules.set(root, this.top.module);
    const texts = [root, `${root}gradle/`].flatMap((folder) => tree.inside(folder)).map(({ text }) => text);
    this.pluginVersion = Number(PLUGIN_VERSION.exec(texts.join('\n'))?.[1]) || undefined;
  }

  private hearSettings({ path, args }: Statement): void {
    const [name, owner = '', container] = path.toReversed();
    const written = textOf(args[0]);
    if (name === 'include') {
      for (const each of itemsOf(args).flatMap((item) => textOf(item) ?? []))
        this.included.set(fullPath(each), resolveFolder(this.root, fullPath(each).slice(1).replaceAll(':', '/')));
    } else if (name === 'includeBuild' && written) {
      this.includedBuilds.push(resolveFolder(this.root, written));
    } else if (name === 'projectDir' && container === 'projects' && written) {
      this.included.set(fullPath(owner), resolveFolder(this.root, written));
    } else if (name === 'from' && container === 'versionCatalogs') {
      const file = this.tree.get(this.root, textOf(itemsOf(args)[0]) ?? '');
      if (file) this.context.catalogues.set(owner, readCatalogue(file));
    }
  }

  /** `gradlePlugin { plugins { register(…) { id = …; implementationClass = … } } }` */
  private readRegistrations(file: TreeFile): void {
    let pair: { id?: string; implementationClass?: string } = {};
    new ScriptHost(this.context, folderOf(file.key), new Map(), ({ path, args }) => {
      const name = path.at(-1);
      if (name === '') pair = {};
      if (name === 'id' || name === 'implementationClass') pair[name] = textOf(args[0]);
      if (pair.id && pair.implementationClass)
        this.context.logic.classes.set(pair.id, pair.implementationClass.replace(/^.*\./, ''));
    }).readAll(file);
  }

  /** Android's plug-in insists on it from version 9, unless it is told otherwise. */
  get needsOwnNamespaces(): boolean {
    const written = textOf(this.context.properties.get('android.uniquePackageNames'));
    return written ? written === 'true' : (this.pluginVersion ?? 0) >= 9;
  }

  /** As `:core:data`. */
  pathOf(folder: string): string {
    const named = [...this.included].find(([, each]) => each === folder)?.[0];
    if (named) return named;
    const inside = folder.startsWith(this.root) ? folder.slice(this.root.length, -1) : '';
    return `:${inside.replaceAll('/', ':') || nameOfFolder(folder)}`;
  }

  /** Finds a module by its path, or by a typed accessor such as `core:dataTest`. */
  folderOf(path: string, candidates: string[]): string | undefined {
    const inside = (): string[] => candidates.filter((folder) => folder.startsWith(this.root));
    const entry = (name: string, folder: string): [string, string] => [accessorOf(name.replaceAll('/', '')), folder];
    // The later of these outrank the earlier. Settings that search the folders often name a module after its own.
    this.byAccessor ??= new Map([
      ...inside().map((folder) => entry(nameOfFolder(folder), folder)),
      ...inside().map((folder) => entry(folder.slice(this.root.length), folder)),
      ...[...this.included].map(([name, folder]) => entry(name, folder)),
    ]);
    return this.included.get(fullPath(path)) ?? this.byAccessor.get(accessorOf(path));
  }

  settingsOf(folder: string): ModuleSettings {
    let module = this.modules.get(folder);
    if (!module) {
      const inherited = this.top.forOthers
        .filter(({ only }) => !only || fullPath(only) === this.pathOf(folder))
        .map(({ block }) => block);
      const properties = new Map<string, Value>(readProperties(this.tree.get(folder, 'gradle.properties')));
      ({ module } = new ScriptHost(this.context, folder, properties).readAll(scriptIn(this.tree, folder), inherited));
      this.modules.set(folder, module);
    }
    return module;
  }
}
