import { groupBy, unique } from '../../base/collections';
import type { Reason, Source } from '../../base/source';
import type { XmlElement } from '../../formats/containers/xml';
import { hasPlaceholder } from '../../platform/names';
import { strictConflict, valueConflict, type MergeConflict } from './conflicts';
import {
  isForAppOnly,
  isRequiredByDefault,
  keyOf,
  listedBy,
  reconciled,
  REQUIRED,
  shapeOf,
  treatmentOf,
} from './manifestModel';

/** An element on its way through the merger, with what has happened to it. */
export interface MergeNode extends XmlElement {
  children: MergeNode[];
  /** The marker that acts on lower manifests. A lower element's takes over from the one that is written. */
  rule: string;
  /** The library that it came from. */
  library?: string;
  /** Where the attributes that it took from lower elements were written. */
  inherited: Map<string, Source>;
  /** The lower elements that were merged into it. */
  namesakes: Source[];
  note?: Reason;
}

export interface Merging {
  isLibrary: boolean;
  /** Of the lower manifest, for `tools:selector`. */
  namespace: string | undefined;
  conflicts: MergeConflict[];
}

const isRemoval = (rule: string): boolean => rule === 'remove' || rule === 'removeAll';

function selects({ attributes }: MergeNode, { namespace }: Merging): boolean {
  const selector = attributes.get('tools:selector');
  return selector === undefined || (namespace !== undefined && selector.includes(namespace));
}

function mergeAttribute(higher: MergeNode, lower: MergeNode, name: string, value: string, merging: Merging): void {
  const { name: tag, attributes, inherited } = higher;
  const own = attributes.get(name);
  const source = lower.inherited.get(name) ?? lower.source;
  if (own === undefined) {
    if (listedBy(higher, 'remove').includes(name) || (name === REQUIRED && isRequiredByDefault(tag))) return;
    attributes.set(name, value);
    inherited.set(name, source);
  } else if (own !== value && !listedBy(higher, 'replace').includes(name)) {
    const merged = reconciled(tag, name, own, value);
    if (merged !== undefined) attributes.set(name, merged);
    // A placeholder that is not known may well stand for the same value.
    else if (!hasPlaceholder(own + value))
      merging.conflicts.push(
        valueConflict(higher, name, { value: own, source: inherited.get(name) ?? higher.source }, { value, source }),
      );
  }
}

function mergeAttributes(higher: MergeNode, lower: MergeNode, merging: Merging): void {
  const { name: tag, attributes } = higher;
  for (const [name, value] of lower.attributes) {
    if (name.startsWith('android:') && !(merging.isLibrary && isForAppOnly(tag, name)))
      mergeAttribute(higher, lower, name, value, merging);
  }
  if (isRequiredByDefault(tag) && attributes.has(REQUIRED) && !lower.attributes.has(REQUIRED))
    mergeAttribute(higher, lower, REQUIRED, 'true', merging);
  // The lower element's markers go on to act on those below it.
  for (const marker of ['tools:replace', 'tools:remove', 'tools:selector', 'tools:overrideLibrary']) {
    const lists = [attributes.get(marker), lower.attributes.get(marker)].filter((list) => list !== undefined);
    if (lists.length > 0) attributes.set(marker, unique(lists).join(','));
  }
}

/** The marker that decides between two namesakes. */
function ruleBetween(higher: MergeNode, lower: MergeNode, merging: Merging): string {
  if (!selects(higher, merging)) return 'merge';
  const { rule } = higher;
  if (rule !== 'merge' || lower.rule === 'merge') return rule;
  higher.rule = lower.rule;
  return isRemoval(lower.rule) ? 'replace' : rule;
}

function mergeChildren(parent: MergeNode, lowerParent: MergeNode, merging: Merging): void {
  const idOf = (node: MergeNode): string => `${node.name}#${keyOf(node)}`;
  const byId = groupBy(parent.children, idOf);
  const cleared = parent.children.filter((child) => child.rule === 'removeAll' && selects(child, merging));
  for (const lower of lowerParent.children) {
    // The app's own levels stand, whatever a library says.
    if (cleared.some(({ name }) => name === lower.name) || (merging.isLibrary && lower.name === 'uses-sdk')) continue;
    const treatment = treatmentOf(lower);
    const namesakes = byId.get(idOf(lower)) ?? [];
    const [higher] = namesakes;
    if (!higher || treatment === 'add') {
      parent.children.push(lower);
      continue;
    }
    const rule = ruleBetween(higher, lower, merging);
    if (isRemoval(rule) || rule === 'replace') continue;
    if (treatment === 'keep') {
      if (!namesakes.some((each) => shapeOf(each) === shapeOf(lower))) parent.children.push(lower);
    } else if (rule === 'strict') {
      if (shapeOf(higher) !== shapeOf(lower)) merging.conflicts.push(strictConflict(higher, lower));
    } else {
      higher.namesakes.push(lower.source, ...lower.namesakes);
      mergeAttributes(higher, lower, merging);
      if (!/^merge[-_]?only/i.test(rule)) mergeChildren(higher, lower, merging);
    }
  }
}

/** Merges the lower `<manifest>` into the higher, which is changed. */
export function mergeRoots(higher: MergeNode, lower: MergeNode, merging: Merging): void {
  if (!merging.isLibrary) mergeAttributes(higher, lower, merging);
  mergeChildren(higher, lower, merging);
}

/** Takes out the elements that were only there to remove others. One with a selector stays, as it does in Gradle. */
export function withoutRemovals(node: MergeNode): MergeNode {
  const stays = ({ attributes }: MergeNode): boolean => {
    const rule = attributes.get('tools:node');
    return rule !== 'removeAll' && (rule !== 'remove' || attributes.has('tools:selector'));
  };
  const children = node.children.filter(stays).map(withoutRemovals);
  const attributes = new Map([...node.attributes].filter(([name]) => !name.startsWith('tools:')));
  // An alias must follow its activity, which may have come from a lower manifest.
  const isAlias = ({ name }: MergeNode): number => Number(name === 'activity-alias');
  return { ...node, attributes, children: children.sort((a, b) => isAlias(a) - isAlias(b)) };
}
