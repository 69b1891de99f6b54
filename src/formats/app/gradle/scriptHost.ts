import type { Source } from '../../../base/source';
import type { BuildLogic, Declaration } from './buildLogic';
import { lookUpInCatalogues } from './catalogue';
import { newSettings, recordSetting, settingKeyOf } from './moduleSettings';
import {
  nameOfFolder,
  readProperties,
  resolveFolder,
  resolvePath,
  type ProjectTree,
  type TreeFile,
} from './projectTree';
import type { Host, Statement } from './script/host';
import { ScriptReader } from './script/scriptReader';
import { Closure, Named, textOf, textsOf, UNKNOWN, type Value } from './script/values';

/** What the scripts of one build have in common. */
export interface BuildContext {
  tree: ProjectTree;
  root: string;
  logic: BuildLogic;
  /** Of every folder that has a script. */
  modulePaths: string[];
  catalogues: Map<string, Map<string, Value>>;
  /** From `gradle.properties`, and the `ext` values of the settings and of the top script. */
  properties: Map<string, Value>;
}

/** Names that only say whose property is meant. */
const OWNER = /^(project|rootProject|parent|gradle|settings|ext|extra|extraProperties|properties|providers)$/;
const IS_EXT = /^(ext|extra|extraProperties)$/;
const READS_PROPERTY = /^(findProperty|property|gradleProperty|getProperty|get)$/;
const FINDS_IN_CATALOGUE = new Map([
  ['findVersion', ['versions']],
  ['findPlugin', ['plugins']],
  ['findBundle', ['bundles']],
  ['findLibrary', []],
]);
const OLD_IDS = new Map([
  ['android', 'com.android.application'],
  ['android-library', 'com.android.library'],
]);

/** Stands where Gradle's project would, for the scripts of one folder, and notes what they say. */
export class ScriptHost implements Host {
  readonly module = newSettings();
  /** The blocks of `subprojects` and the like, which are for other modules. `only` is the path of one. */
  readonly forOthers: { block: Closure; only?: string }[] = [];
  private readonly reader = new ScriptReader(this);
  private readonly objects = new Map<Declaration, Value>();
  private readonly waiting: { id: string; block: Closure }[] = [];
  private readonly afterwards: Closure[] = [];
  private readonly applied = new Set<TreeFile>();
  private newestProperties: Map<string, Value> | undefined;

  constructor(
    private readonly build: BuildContext,
    private readonly folder: string,
    private readonly properties: Map<string, Value>,
    /** Hears each statement first. */
    private readonly listener?: (statement: Statement) => void,
  ) {}

  readAll(file: TreeFile | undefined, inherited: Closure[] = []): this {
    for (const block of inherited) this.reader.readTop(block);
    if (file) this.readFile(file);
    for (const block of this.afterwards.splice(0)) this.reader.readTop(block);
    return this;
  }

  private readFile(file: TreeFile): void {
    if (this.applied.has(file)) return;
    this.applied.add(file);
    const body = this.build.tree.script(file);
    this.reader.readTop(
      new Closure({ kind: 'function', parameters: [], body }, { variables: new Map(), file: file.path }),
    );
  }

  declared(name: string): Value[] {
    const own = this.properties.get(name) ?? this.build.properties.get(name);
    if (own instanceof Closure) return [own];
    return this.build.logic.declared(name).map((declaration) => {
      const { node, scope } = declaration;
      if (node.kind === 'function') return new Closure(node, scope);
      // Two objects may name each other.
      if (!this.objects.has(declaration))
        this.objects.set(declaration, UNKNOWN).set(declaration, this.reader.members(node, scope));
      return this.objects.get(declaration) ?? UNKNOWN;
    });
  }

  private property(name: string): Value | undefined {
    return this.reader.doubts.read(this.properties.has(name) ? this.properties : this.build.properties, name);
  }

  read(path: string[], isFinal: boolean): Value | undefined {
    if (isFinal) return lookUpInCatalogues(this.build.catalogues, path);
    const [name = '', owner, container] = path.toReversed();
    const isOwn = owner === undefined || OWNER.test(owner);
    if (name === 'rootDir' || name === 'settingsDir') return this.build.root;
    if (name === 'projectDir' && isOwn) return owner === 'rootProject' ? this.build.root : this.folder;
    if (name === 'subprojects') return this.build.modulePaths.map((each) => new Named(['projects', each]));
    if (container === 'projects' && owner?.startsWith(':') && (name === 'path' || name === 'name'))
      return name === 'path' ? owner : owner.replace(/^.*:/, '');
    if (name === 'name' && owner === 'project') return nameOfFolder(this.folder);
    if (name === 'name' && owner !== '*' && /^(productFlavors|buildTypes)$/.test(container ?? '')) return owner;
    if (owner === 'env' && container === 'System') return this.reader.doubts.guess(null);
    const property = isOwn && !OWNER.test(name) ? this.property(name) : undefined;
    if (property !== undefined) return property;
    if (owner === 'properties') return null;
    const key =
      owner === undefined || owner === 'defaultConfig' || owner === 'android' ? settingKeyOf(name) : undefined;
    const setting = key && this.module.defaults.settings.get(key);
    return setting && (setting.isSure ? setting.value : this.reader.doubts.guess(setting.value));
  }

  hear(statement: Statement): Value | undefined {
    this.listener?.(statement);
    const { path, args, isAssignment, certainty } = statement;
    const [name = '', owner = ''] = path.toReversed();
    if (isAssignment && (IS_EXT.test(owner) || path.length === 1 || owner === 'project'))
      this.reader.doubts.write(this.properties, name, args[0] ?? null, certainty);
    for (const answer of isAssignment || name === ''
      ? []
      : [this.aboutProperties, this.aboutFiles, this.aboutPlugins, this.aboutProjects]) {
      const value = answer(name, owner, statement);
      if (value !== undefined) return value;
    }
    recordSetting(this.module, statement);
    return undefined;
  }

  private readonly aboutProperties = (
    name: string,
    owner: string,
    { args, certainty }: Statement,
  ): Value | undefined => {
    const key = textOf(args[0]);
    const { doubts } = this.reader;
    if (name === 'Properties') return (this.newestProperties = new Map());
    if (name === 'load') {
      const file = this.build.tree.get(this.folder, ...textsOf(args));
      for (const [each, value] of readProperties(file)) this.newestProperties?.set(each, value);
      return null;
    }
    if (key === undefined) return undefined;
    // The build is taken to be given nothing from outside.
    if (/^(getenv|environmentVariable|systemProperty)$/.test(name) || owner === 'System')
      return doubts.guess(args[1] ?? null);
    const section = FINDS_IN_CATALOGUE.get(name);
    if (section)
      return (
        lookUpInCatalogues(this.build.catalogues, [owner, ...section, key]) ??
        lookUpInCatalogues(this.build.catalogues, ['libs', ...section, key]) ??
        UNKNOWN
      );
    if (name === 'hasProperty' || (/^(has|containsKey)$/.test(name) && OWNER.test(owner)))
      return key === 'android'
        ? [...this.module.plugins.keys()].some((id) => id.startsWith('com.android.'))
        : this.property(key) !== undefined;
    if (READS_PROPERTY.test(name) && (!name.startsWith('get') || OWNER.test(owner)))
      return this.property(key) ?? (IS_EXT.test(owner) ? UNKNOWN : null);
    if (name !== 'set' || !IS_EXT.test(owner)) return undefined;
    doubts.write(this.properties, key, args[1] ?? null, certainty);
    return null;
  };

  private readonly aboutFiles = (name: string, owner: string, { args, named }: Statement): Value | undefined => {
    const texts = textsOf(args);
    const base = owner === 'rootProject' ? this.build.root : this.folder;
    if (name === 'file' || name === 'File')
      return texts.length === args.length ? resolvePath(base, texts.join('/')) : UNKNOWN;
    if (name === 'files') return texts;
    if (name !== 'fileTree') return undefined;
    const options = args[0] instanceof Map ? args[0] : named;
    const patterns = textsOf([options.get('include') ?? '*.aar']);
    return patterns.some((each) => /(aar|\*)$/.test(each))
      ? resolveFolder(base, textOf(options.get('dir')) ?? texts[0] ?? 'libs')
      : null;
  };

  private readonly aboutPlugins = (
    name: string,
    owner: string,
    { args, named, source }: Statement,
  ): Value | undefined => {
    const [first] = args;
    const block = args.find((arg) => arg instanceof Closure);
    const id = textOf(first) ?? '';
    if (name === 'hasPlugin') return this.module.plugins.has(id) || this.reader.doubts.guess(false);
    if (/^(withId|withPlugin)$/.test(name) && block) {
      if (this.module.plugins.has(id)) this.reader.readTop(block);
      else this.waiting.push({ id, block });
    } else if (named.has('from') || (owner === 'apply' && name === 'from')) {
      const written = textOf(named.get('from') ?? first);
      const file = written === undefined ? undefined : this.build.tree.get(this.folder, written);
      if (file) this.readFile(file);
      else if (name !== 'from') this.module.unread.set(written?.replace(/^.*\//, '') ?? 'a script', source);
    } else if (
      name === 'apply' ? !block : /^(id|alias|plugin)$/.test(name) && /^(plugins|pluginManager|apply)$/.test(owner)
    ) {
      this.applyPlugin(named.get('plugin') ?? first ?? null, source);
    } else return undefined;
    return null;
  };

  private applyPlugin(plugin: Value, source: Source): void {
    if (plugin instanceof Map) {
      const apply = plugin.get('apply');
      if (apply instanceof Closure) this.reader.readTop(apply);
      return;
    }
    const written = plugin instanceof Named ? plugin.path.join('.') : textOf(plugin);
    const id = written && (OLD_IDS.get(written) ?? written);
    if (!id || this.module.plugins.has(id)) return;
    this.module.plugins.set(id, source);
    const script = this.build.logic.scriptOf(id);
    const code = this.declared(this.build.logic.classes.get(id) ?? '').find(
      (each) => each instanceof Map && each.has('apply'),
    );
    if (script) this.readFile(script);
    else if (code) this.applyPlugin(code, source);
    else this.module.unread.set(id, source);
    for (const each of this.waiting.filter((entry) => entry.id === id)) this.reader.readTop(each.block);
  }

  private readonly aboutProjects = (name: string, _: string, { args, named }: Statement): Value | undefined => {
    const block = args.find((arg) => arg instanceof Closure);
    const options = args[0] instanceof Map ? args[0] : named;
    const path = textOf(options.get('path') ?? args[0]);
    if (!block) return /^(project|findProject)$/.test(name) && path ? new Named(['projects', path]) : undefined;
    if (name === 'afterEvaluate') this.afterwards.push(block);
    else if (/^(subprojects|allprojects|project)$/.test(name)) this.forOthers.push({ block, only: path });
    else if (!/^(tasks?|doLast|doFirst|repositories|publishing)$/.test(name)) return undefined;
    // The top project is one of all.
    return name === 'allprojects' ? undefined : null;
  };
}
