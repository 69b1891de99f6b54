import { baseName, type Source } from '../../../base/source';
import type { Statement } from './script/host';
import { itemsOf, mapOf, Named, textOf, textsOf, UNKNOWN, type Value } from './script/values';
import { HIDDEN } from './secrets';

// What a module's scripts say of its manifest, gathered from their statements.

export interface Setting {
  /** Null: set to nothing. Undefined: it could not be worked out. */
  value: string | null | undefined;
  isSure: boolean;
  /** The names that it is written as, where they are not the project's own: `flutter.targetSdkVersion`. */
  written?: string;
  source: Source;
}

const KEYS = [
  'applicationId',
  'applicationIdSuffix',
  'namespace',
  'minSdk',
  'targetSdk',
  'compileSdk',
  'versionCode',
  'dimension',
  'debuggable',
] as const;
export type SettingKey = (typeof KEYS)[number];

/** `defaultConfig`, a build type or a flavour. */
export interface Block {
  name: string;
  settings: Map<SettingKey, Setting>;
  placeholders: Map<string, Setting>;
  fallbacks: string[];
  /** For each dimension that only a library has, the flavours to take. */
  strategies: Map<string, string[]>;
}

export interface Dependency {
  /** `aar`: a file, or a folder of them. `remote`: one that a build would download. */
  kind: 'module' | 'aar' | 'remote';
  name: string;
  /** The build type, flavour or variant that it is for. Empty for all. */
  sourceSet: string;
  source: Source;
}

export interface ModuleSettings {
  plugins: Map<string, Source>;
  /** Plug-ins and scripts whose code is not in the project. */
  unread: Map<string, Source>;
  defaults: Block;
  buildTypes: Map<string, Block>;
  flavours: Map<string, Block>;
  dimensions: string[];
  dependencies: Dependency[];
  /** For a source set whose manifest is not in the usual place. */
  manifestPaths: Map<string, string>;
}

export const newBlock = (name: string): Block => ({
  name,
  settings: new Map(),
  placeholders: new Map(),
  fallbacks: [],
  strategies: new Map(),
});

export function newSettings(): ModuleSettings {
  const buildTypes = new Map(['release', 'debug'].map((name) => [name, newBlock(name)]));
  return {
    plugins: new Map(),
    unread: new Map(),
    defaults: newBlock(''),
    buildTypes,
    flavours: new Map(),
    dimensions: [],
    dependencies: [],
    manifestPaths: new Map(),
  };
}

const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1);

/** `setTargetSdkVersion` and `targetSdk` are one setting. */
const plainName = (name: string): string =>
  lowerFirst(name.replace(/^(set|is)(?=[A-Z])/, '')).replace(/SdkVersion$/, 'Sdk');
export const settingKeyOf = (name: string): SettingKey | undefined => KEYS.find((key) => key === plainName(name));

function put<Key>(
  settings: Map<Key, Setting>,
  key: Key,
  given: Value | undefined,
  { source, certainty }: Statement,
): void {
  const earlier = settings.get(key);
  const value = given === null ? null : textOf(given);
  const written = given instanceof Named && given.path.length > 0 ? given.path.join('.') : undefined;
  if (certainty === 'maybe' && earlier?.value !== undefined) {
    if (earlier.value !== value) settings.set(key, { ...earlier, isSure: false, source });
  } else if (certainty === 'maybe' && key === 'applicationIdSuffix')
    settings.set(key, { value: '', isSure: false, source });
  else settings.set(key, { value, isSure: certainty === 'sure' && value !== undefined, written, source });
}

const COLLECTION_METHOD =
  /^(matching|find\w*|filter\w*|first\w*|any|none|map|flatMap|collect|join\w*|names|withType|println)$/;

/** The block that a statement stands in, which is made if it is new, and the names that follow it. */
function placeOf(module: ModuleSettings, path: string[]): [Block, string[]] | undefined {
  const at = path.findLastIndex((name) => /^(defaultConfig|productFlavors|buildTypes)$/.test(name));
  if (at < 0 || path[at] === 'defaultConfig') return [module.defaults, path.slice(at + 1)];
  const [name = '', ...rest] = path.slice(at + 1);
  if (rest.length === 0) return undefined;
  if (name === '*') return [module.defaults, rest];
  if (!/^[A-Za-z_]\w*$/.test(name) || COLLECTION_METHOD.test(name)) return undefined;
  const blocks = path[at] === 'buildTypes' ? module.buildTypes : module.flavours;
  const block = blocks.get(name) ?? newBlock(name);
  blocks.set(name, block);
  return [block, rest];
}

function placeholdersOf({ args, named }: Statement, verb: string | undefined): Map<string, Value> {
  const [first, second = null] = args;
  if (verb && !/^(put|putAll|set|addAll)$/.test(verb)) return new Map(first === undefined ? [] : [[verb, first]]);
  if (typeof first === 'string') return new Map([[first, second]]);
  return first instanceof Map ? first : Array.isArray(first) ? mapOf([first]) : named;
}

const ELSEWHERE =
  /^(tasks|task|doLast|doFirst|testOptions|lint|lintOptions|publishing|signingConfigs|buildscript|value|ext|extra|outputs|managedDevices)$/;

export function recordSetting(module: ModuleSettings, statement: Statement): void {
  const { path, args, source } = statement;
  if (path.slice(0, -1).some((name) => ELSEWHERE.test(name))) return;
  if (path.includes('dependencies') || path.includes('artifacts')) return recordDependency(module, statement);
  if (path.includes('sourceSets')) return recordSourceSet(module, statement);
  const [block, names = []] = placeOf(module, path) ?? [];
  if (!block || path.at(-1) === '') return;
  const words = names.map(plainName);
  // In `flavorDimensions.add("x")` and `targetSdk { version = … }`, the last name is only a verb.
  const [noun = '', verb] = /^(add|addAll|set|version)$/.test(words.at(-1) ?? '') ? words.slice(-2) : words.slice(-1);
  const [first] = args;
  const key = settingKeyOf(noun);
  const placeholdersAt = words.findLastIndex((word) => /^(addM|m)anifestPlaceholders$/.test(word));
  if (placeholdersAt >= 0)
    for (const [name, value] of placeholdersOf(statement, names[placeholdersAt + 1]))
      put(block.placeholders, name, value, statement);
  else if (key && first !== undefined && (verb !== 'add' || key === 'dimension'))
    put(block.settings, key, textOf(first)?.includes(HIDDEN) ? UNKNOWN : first, statement);
  else if (/^flavorDimension(s|List)$/.test(noun)) module.dimensions.push(...textsOf(args));
  else if (noun === 'matchingFallbacks') block.fallbacks.push(...textsOf(args));
  else if (noun === 'missingDimensionStrategy') block.strategies.set(textOf(first) ?? '', textsOf(args.slice(1)));
  else if (noun === 'dynamicFeatures')
    module.dependencies.push(
      ...textsOf(args).map((name): Dependency => ({ kind: 'module', name, sourceSet: '', source })),
    );
  else if (noun === 'initWith' && first instanceof Named)
    startFrom(block, module.buildTypes.get(first.path.at(-1) ?? '') ?? module.flavours.get(first.path.at(-1) ?? ''));
}

function startFrom(block: Block, model: Block | undefined): void {
  if (!model) return;
  block.settings = new Map(model.settings);
  block.placeholders = new Map(model.placeholders);
  block.fallbacks = [...model.fallbacks];
}

function recordSourceSet({ manifestPaths }: ModuleSettings, { path, args }: Statement): void {
  const [set = '', ...rest] = path.slice(path.lastIndexOf('sourceSets') + 1);
  const written = textOf(args[0]);
  const name = set === 'androidMain' ? 'main' : set;
  if (written && rest.at(-2) === 'manifest') manifestPaths.set(name, written);
  if (written && /^(setRoot|root)$/.test(rest.join())) manifestPaths.set(name, `${written}/AndroidManifest.xml`);
}

/** Kotlin Multiplatform's source sets that are no part of the Android app. */
const OTHER_TARGET =
  /Test$|^(?!.*(android|common))(ios|jvm|desktop|js|wasm|native|apple|macos|linux|mingw|web|nonAndroid)\w*Main$/;

function recordDependency({ dependencies }: ModuleSettings, { path, args, named, source }: Statement): void {
  const isAdded = path.at(-1) === 'add';
  const configuration = (isAdded ? textOf(args[0]) : path.at(-1)) ?? '';
  const prefix = /^(\w*?)(implementation|api|compile|runtimeOnly|default)$/i.exec(configuration)?.[1];
  if (prefix === undefined || path.some((name) => OTHER_TARGET.test(name) || name === 'constraints')) return;
  const add = (kind: Dependency['kind'], name: string): number =>
    dependencies.push({ kind, name, sourceSet: prefix.replace(/^(common|android)Main$/, ''), source });
  const [group, name] = [named.get('group'), named.get('name')].map(textOf);
  if (name) add(group ? 'remote' : 'aar', group ? `${group}:${name}` : `libs/${name}.aar`);
  for (const item of itemsOf(args.slice(Number(isAdded)))) {
    if (typeof item === 'string' && /(\.aar|\/)$/.test(item)) add('aar', item);
    else if (typeof item === 'string' && /^[\w.-]+:/.test(item)) add('remote', item.replace(/:$/, ''));
    else if (item instanceof Named && item.path.includes('projects'))
      add('module', item.path.slice(item.path.indexOf('projects') + 1).join(':'));
    else if (item instanceof Named && !/^(kotlin|closureOf)$/.test(item.path.at(-1) ?? ''))
      add(
        'remote',
        item.path.length > 1 && !item.path.includes('*')
          ? item.path.join('.')
          : `the one at ${baseName(source.file)} line ${source.line}`,
      );
  }
}
