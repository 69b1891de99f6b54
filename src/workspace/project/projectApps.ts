import type { Finding } from '../../analysis/finding';
import { unique } from '../../base/collections';
import { wholeNumber } from '../../base/words';
import { buildOutputsOf } from '../../formats/app/gradle/buildOutput';
import { expoApps, type ExpoApp } from '../../formats/app/gradle/expoConfig';
import { GradleBuild } from '../../formats/app/gradle/gradleBuild';
import { newBlock, newSettings, type Setting } from '../../formats/app/gradle/moduleSettings';
import { Modules, type Module } from '../../formats/app/gradle/modules';
import { folderOf } from '../../formats/app/gradle/projectPaths';
import { nameOfFolder, parentOf, ProjectTree } from '../../formats/app/gradle/projectTree';
import { findVariant, settingOf, variantsOf, type Variant } from '../../formats/app/gradle/variants';
import type { ReadFile } from '../../formats/intake/inputFile';
import type { Settings } from '../workspace';
import { assemble, type Parts } from './assemble';
import { readBuilt } from './built';
import { doubtOf, identityOf, silenceOf, type Identity } from './identity';
import { inMergeOrder, LibraryWalk, likelyLibraries, manifestsOf } from './libraries';
import type { OpenValue, ProjectApp } from './project';

interface Projects {
  files: ReadFile[];
  modules: Modules;
  apps: Module[];
}

/** The scripts are read once for a set of files, however often a setting changes. */
const remembered = new WeakMap<ReadFile, Projects>();

function projectsOf(files: [ReadFile, ...ReadFile[]]): Projects {
  const last = remembered.get(files[0]);
  if (last?.files.length === files.length && last.files.every((file, index) => file === files[index])) return last;
  const modules = new Modules(new ProjectTree(files.map(({ path, text, project }) => ({ path, text, ...project }))));
  const rankOf = ({ folder }: Module): number =>
    folder.split('/').length - Number(/^(app|mobile|phone)$/.test(nameOfFolder(folder))) / 2;
  const projects = { files, modules, apps: modules.apps().sort((a, b) => rankOf(a) - rankOf(b)) };
  remembered.set(files[0], projects);
  return projects;
}

/** One app for each application module, and a note when there is none. */
export function projectApps(
  [first, ...rest]: ReadFile[],
  settings: Settings,
): { apps: ProjectApp[]; findings: Finding[] } {
  if (!first) return { apps: [], findings: [] };
  const projects = projectsOf([first, ...rest]);
  const apps = [
    ...projects.apps.map((module) => moduleApp(projects, module, settings)),
    ...expoApps(projects.modules.tree).map((app) => expoApp(projects.modules, app, settings)),
  ];
  const message =
    'This project has no application module, and a library is no app. To see what one adds, open its manifest by itself.';
  const findings: Finding[] = [
    { code: 'no-application-module', severity: 'warning', message, source: { file: first.path, line: 1 } },
  ];
  return { apps, findings: apps.length > 0 ? [] : findings };
}

/** A variant that Gradle has built is there, even if the script that makes it was not understood. */
function withBuiltVariants(variants: Variant[], built: string[]): Variant[] {
  const others = built
    .filter((name) => !variants.some((variant) => variant.name === name))
    .map((name): Variant => {
      const [, flavour, type = name] = /^(.+)(Release|Debug|Profile)$/.exec(name) ?? [];
      const buildType =
        variants.find((variant) => variant.buildType.name === type.toLowerCase())?.buildType ?? newBlock(type);
      return { name, buildType, flavours: flavour ? [newBlock(flavour)] : [] };
    });
  const hasUnreadFlavours =
    others.some(({ flavours }) => flavours.length > 0) && variants.every(({ flavours }) => flavours.length === 0);
  const isRelease = ({ buildType }: Variant): number => Number(buildType.name === 'release');
  return hasUnreadFlavours
    ? [...others.sort((a, b) => isRelease(b) - isRelease(a)), ...variants]
    : [...variants, ...others];
}

function moduleApp({ modules, apps }: Projects, module: Module, settings: Settings): ProjectApp {
  const { tree } = modules;
  const { build, script, folder } = module;
  const outputs = buildOutputsOf(tree, module);
  const builtVariants = [...outputs.keys()];
  const variants = withBuiltVariants(variantsOf(module.settings), builtVariants);
  const [usual = { name: 'release', buildType: newBlock('release'), flavours: [] }] = variants;
  const chosen = settings.apps.get(manifestsOf(modules, module, usual).main.source.file) ?? {};
  const answers = chosen.answers ?? {};
  const wanted = chosen.variant ?? settings.variant;
  const found = wanted ? findVariant(variants, wanted) : undefined;
  // Of a project's apps, some may have only the build type that was asked for.
  const nearest = wanted ? findVariant(variants, /[A-Z][a-z]*$/.exec(wanted)?.[0] ?? '') : undefined;
  const variant =
    found ?? nearest ?? (builtVariants.length === 1 ? findVariant(variants, builtVariants.join()) : undefined) ?? usual;

  const app = manifestsOf(modules, module, variant);
  const identity = identityOf(module, variant, app);
  const walk = new LibraryWalk(modules, { build, module, variant, minSdk: identity.minSdk.value });
  const likely = script ? [] : likelyLibraries(modules, module, apps);
  if (likely.length > 0) identity.open.push({ key: 'modules', ...silenceOf(module, app.main.source) });
  const libraries = inMergeOrder([
    ...walk.declaredBy(module, variant),
    ...(nameOfFolder(parentOf(folder)) === 'android' || build.root === '/'
      ? walk.linkedAt(parentOf(parentOf(folder)))
      : []),
    ...walk.named(answers.modules?.split(/[\s,]+/).filter(Boolean) ?? likely, module),
  ]);

  const paths = new Set(
    [app, ...libraries].flatMap(({ main, overlays }) => [main, ...overlays].map(({ source }) => source.file)),
  );
  const scripts = [module, ...walk.entered].flatMap((each) => each.script ?? []);
  const shared = [
    ...tree.inside(build.root),
    ...tree.inside(`${build.root}gradle/`),
    ...walk.unseen.flatMap(({ source }) => tree.files.filter(({ path }) => path === source.file)),
  ];
  const output = answers.build === 'ignored' ? undefined : outputs.get(variant.name);
  const debuggable = settingOf(module.settings, variant, 'debuggable')?.value;
  const versionCode = settingOf(module.settings, variant, 'versionCode');
  const parts: Parts = {
    module: module.path,
    variant: variant.name,
    variants: variants.map(({ name }) => name),
    builtVariants,
    hasVariant: found !== undefined,
    identity,
    app: { ...app, needsOwnNamespaces: build.needsOwnNamespaces },
    libraries,
    unseen: walk.unseen,
    built: output && readBuilt(tree, output),
    sources: unique([...tree.files.filter(({ path }) => paths.has(path)), ...scripts, ...shared]),
    injected: {
      versionCode: (versionCode?.isSure && versionCode.value) || undefined,
      isDebuggable: debuggable ? debuggable === 'true' : variant.buildType.name === 'debug',
    },
  };
  return assemble(parts, answers);
}

function expoApp(modules: Modules, { file, manifest, ...written }: ExpoApp, settings: Settings): ProjectApp {
  const home = folderOf(file.key);
  const silence = {
    cause: 'Expo writes the Android project when it builds the app, with requests of its own.',
    source: manifest.source,
  };
  const open: OpenValue[] = [];
  function supposed<Value>(
    key: OpenValue['key'],
    setting: Setting | undefined,
    value: Value | undefined,
  ): { value: Value | undefined; isSure: boolean } {
    if (!setting?.isSure) open.push({ key, ...(setting ? doubtOf(setting) : silence) });
    return { value, isSure: setting?.isSure ?? false };
  }
  const identity: Identity = {
    applicationId: supposed('applicationId', written.applicationId, written.applicationId?.value ?? undefined),
    targetSdk: supposed('targetSdk', written.targetSdk, wholeNumber(written.targetSdk?.value ?? undefined)),
    minSdk: { value: wholeNumber(written.minSdk?.value ?? undefined), isSure: written.minSdk?.isSure ?? false },
    open,
  };
  const chosen = settings.apps.get(file.path) ?? {};
  const variants = variantsOf(newSettings());
  const found = findVariant(variants, chosen.variant ?? settings.variant ?? 'release');
  const variant = found ?? { name: 'release', buildType: newBlock('release'), flavours: [] };
  const walk = new LibraryWalk(modules, {
    build: new GradleBuild(modules.tree, home),
    variant,
    minSdk: identity.minSdk.value ?? 24,
  });
  const libraries = inMergeOrder(walk.linkedAt(home));
  const parts: Parts = {
    module: nameOfFolder(home) || 'app',
    variant: variant.name,
    variants: variants.map(({ name }) => name),
    builtVariants: [],
    hasVariant: found !== undefined,
    identity,
    app: { main: manifest, overlays: [] },
    libraries,
    unseen: [{ name: 'npm:expo-template', source: manifest.source }, ...walk.unseen],
    sources: [],
  };
  return assemble(parts, chosen.answers ?? {});
}
