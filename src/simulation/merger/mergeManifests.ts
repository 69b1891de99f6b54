import type { Reason } from '../../base/source';
import { wholeNumber } from '../../base/words';
import { readManifest, type Manifest } from '../../formats/app/manifest/manifest';
import type { ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import { childrenNamed, type XmlElement } from '../../formats/containers/xml';
import { hasPlaceholder, platformPermission, qualifiedName } from '../../platform/names';
import {
  faultsOf,
  minimumConflict,
  nameConflicts,
  namespaceConflicts,
  packageConflict,
  type MergeConflict,
} from './conflicts';
import { keyOf, namesAClass } from './manifestModel';
import { mergeRoots, withoutRemovals, type MergeNode } from './mergeElements';
import { withValues } from './placeholders';

export interface Merged {
  manifest: Manifest;
  conflicts: MergeConflict[];
  /** The permissions that a marker takes out. */
  removed: string[];
}

/** What the build gives the merger beside the manifests. */
export interface MergeValues {
  packageName: string;
  targetSdk: number;
  placeholders: ReadonlyMap<string, string>;
}

/** Merges an app's source sets and then its libraries, each highest priority first, as Gradle's merger does. */
export function mergeManifests(app: ModuleManifests, libraries: ModuleManifests[], values: MergeValues): Merged {
  const conflicts = [
    ...nameConflicts(app.main, values.packageName),
    ...(app.needsOwnNamespaces ? namespaceConflicts([app, ...libraries]) : []),
  ];
  const root = mergeSourceSets(app, values, conflicts);
  for (const library of libraries) {
    const lower = mergeSourceSets(library, values, conflicts);
    const implied = impliedBy(library, lower, values.targetSdk);
    conflicts.push(...minimumConflicts(app, root, library));
    mergeRoots(root, lower, { isLibrary: true, namespace: library.namespace, conflicts });
    root.children.push(...implied.filter((node) => !requestsOf(root).includes(keyOf(node))));
  }
  const clean = withoutRemovals(root);
  const read = readManifest(clean, { path: app.main.source.file, text: '', warn: () => undefined });
  const nodes = new Map(clean.children.map((node) => [`${keyOf(node)} ${node.source.file}`, node]));
  const requests = read.requests.map((request) => {
    const node = nodes.get(`${request.name} ${request.source.file}`);
    return node ? { ...request, broughtBy: node.library, mergeNotes: notesOf(node, app.main) } : request;
  });
  const kept = requestsOf(clean);
  return {
    manifest: { ...read, requests, source: app.main.source, packageName: app.main.attributes.get('package') },
    conflicts,
    removed: requestsOf(root).filter((name) => !kept.includes(name)),
  };
}

const requestsOf = (root: XmlElement): string[] => childrenNamed(root, 'uses-permission').map(keyOf);

function mergeSourceSets(module: ModuleManifests, values: MergeValues, conflicts: MergeConflict[]): MergeNode {
  const namespace = module.namespace && !hasPlaceholder(module.namespace) ? module.namespace : values.packageName;
  // A library fills in its own placeholders, and leaves the rest to the app.
  const placeholders = new Map([...values.placeholders, ...(module.placeholders ?? [])]);
  function nodeOf({ name: tag, attributes, children, source }: XmlElement): MergeNode {
    const filled = [...attributes].map(([name, written]): [string, string] => {
      const value = withValues(written, placeholders);
      return [name, value && namesAClass(tag, name) ? qualifiedName(namespace, value) : value];
    });
    return {
      name: tag,
      attributes: new Map(filled),
      children: children.map(nodeOf),
      source,
      rule: attributes.get('tools:node') ?? 'merge',
      library: module.library,
      inherited: new Map(),
      namesakes: [],
    };
  }
  const nodes = [...module.overlays, module.main].map(nodeOf);
  conflicts.push(...nodes.flatMap(faultsOf));
  if (namespace === module.namespace)
    conflicts.push(...nodes.slice(0, -1).flatMap((node) => packageConflict(node, namespace)));
  return nodes.reduce((higher, lower) => {
    mergeRoots(higher, lower, { isLibrary: false, namespace, conflicts });
    return higher;
  });
}

function minimumConflicts(app: ModuleManifests, root: MergeNode, library: ModuleManifests): MergeConflict[] {
  const { minSdk, namespace, library: name = library.main.source.file } = library;
  if (app.minSdk === undefined || minSdk === undefined || minSdk <= app.minSdk) return [];
  const [usesSdk] = childrenNamed(root, 'uses-sdk');
  const isOverridden = (usesSdk?.attributes.get('tools:overrideLibrary') ?? '')
    .split(',')
    .map((each) => each.trim())
    .some((each) => (each.endsWith('*') ? namespace?.startsWith(each.slice(0, -1)) : each === namespace));
  return isOverridden ? [] : [minimumConflict(usesSdk ?? app.main, app.minSdk, { name, namespace, minSdk })];
}

/** A library that was built for an older target than the app's could count on these, so the merger requests them for it. */
function impliedBy({ targetSdk, library }: ModuleManifests, root: MergeNode, appTarget: number): MergeNode[] {
  if (targetSdk === undefined || targetSdk >= appTarget || appTarget < 4) return [];
  const names = new Set(requestsOf(root));
  const implied: MergeNode[] = [];
  function imply(name: string, applies: boolean, trigger?: string): void {
    if (!applies || (trigger && !names.has(platformPermission(trigger)))) return;
    const cause = root.children.find((child) => trigger && keyOf(child) === platformPermission(trigger));
    const { source } = cause ?? childrenNamed(root, 'uses-sdk')[0] ?? root;
    const text = `The merger adds it because the library targets API ${targetSdk}, below the app's ${appTarget}${trigger ? `, and requests ${trigger}` : ''}.`;
    names.add(platformPermission(name));
    implied.push({
      name: 'uses-permission',
      attributes: new Map([['android:name', platformPermission(name)]]),
      children: [],
      source,
      rule: 'merge',
      library,
      inherited: new Map(),
      namesakes: [],
      note: { text, source },
    });
  }
  imply('WRITE_EXTERNAL_STORAGE', targetSdk < 4);
  imply('READ_PHONE_STATE', targetSdk < 4);
  imply('READ_EXTERNAL_STORAGE', true, 'WRITE_EXTERNAL_STORAGE');
  imply('READ_CALL_LOG', targetSdk < 16 && appTarget >= 16, 'READ_CONTACTS');
  imply('WRITE_CALL_LOG', targetSdk < 16 && appTarget >= 16, 'WRITE_CONTACTS');
  return implied;
}

/** Says which file brought a request, which others ask for it too, and which capped it. */
function notesOf({ source, note, namesakes, inherited, attributes, library }: MergeNode, main: XmlElement): Reason[] {
  const capper = inherited.get('android:maxSdkVersion');
  const cap = wholeNumber(attributes.get('android:maxSdkVersion'));
  return [
    ...(source.file === main.source.file
      ? []
      : [{ text: `The merge brings it in from ${library ?? source.file}.`, source }]),
    ...(note ? [note] : []),
    ...namesakes.map((other) => ({
      text:
        other === capper
          ? `${other.file} caps it with maxSdkVersion ${cap ?? '?'}. tools:remove="android:maxSdkVersion" would lift that.`
          : `${other.file} requests it too.`,
      source: other,
    })),
  ];
}
