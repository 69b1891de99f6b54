import { unique } from '../../../base/collections';
import type { XmlTree } from '../../containers/xmlTree';
import { formatValue, isReadAttribute, referenceIn, VALUE_TYPES } from './attributes';
import type { ResourceTable, Variant } from './resourceTable';

const MOST_HOPS = 8;
const MOST_VARIANTS = 2000;
// These may differ by configuration, and bear on no permission.
const LOOKS = ['android:label', 'android:icon', 'android:drawable'];

/** Android takes the name of a request only as a literal. */
function isWorthResolving(element: XmlTree, name: string, value: string): boolean {
  return (
    value.startsWith('@') &&
    !LOOKS.includes(name) &&
    isReadAttribute(name) &&
    referenceIn(value) !== undefined &&
    !(name === 'android:name' && element.name.startsWith('uses-permission'))
  );
}

export function needsResources(element: XmlTree): boolean {
  return (
    element.attributes.some((attribute) => isWorthResolving(element, attribute[0], attribute[1])) ||
    element.children.some(needsResources)
  );
}

/** Every value that a resource can end at, through references to others. */
function variantsOf(table: ResourceTable, id: number): Variant[] {
  let variants = table(id);
  for (let hop = 0; hop < MOST_HOPS && variants.length < MOST_VARIANTS; hop++) {
    const at = variants.findIndex(
      ({ value }) => value.type === VALUE_TYPES.reference && value.data !== id && table(value.data).length > 0,
    );
    const outer = variants[at];
    if (!outer) break;
    const inner = table(outer.value.data).map((each) => ({
      ...each,
      isDefault: each.isDefault && outer.isDefault,
      language: each.language || outer.language,
    }));
    variants = variants.toSpliced(at, 1, ...inner.slice(0, MOST_VARIANTS));
  }
  return variants;
}

/** Puts values in the place of references. One that varies by device stays a reference, and so shows as not known. */
export function resolveReferences(element: XmlTree, table: ResourceTable, known = new Map<string, string>()): XmlTree {
  const attributes = element.attributes.map(([name, value]): [string, string] => {
    const id = referenceIn(value);
    if (id === undefined || !isWorthResolving(element, name, value)) return [name, value];
    if (!known.has(name + value)) {
      const [only = value, other] = unique(variantsOf(table, id).map((variant) => formatValue(name, variant.value)));
      known.set(name + value, other === undefined ? only : value);
    }
    return [name, known.get(name + value) ?? value];
  });
  return { ...element, attributes, children: element.children.map((child) => resolveReferences(child, table, known)) };
}

function applicationAttribute({ children }: XmlTree, name: string): string | undefined {
  return children
    .find((child) => child.name === 'application')
    ?.attributes.find(([key]) => key === `android:${name}`)?.[1];
}

export function labelOf(manifest: XmlTree, table: ResourceTable): string | undefined {
  const written = applicationAttribute(manifest, 'label');
  const id = referenceIn(written);
  if (id === undefined) return written;
  const variants = variantsOf(table, id);
  return (
    variants.find(({ isDefault }) => isDefault) ??
    variants.find(({ language }) => language === 'en') ??
    variants[0]
  )?.value.text;
}

const WANTED_DENSITY = 320;

/** The files that may hold the app's icon, the best first. */
export function iconPathsOf(manifest: XmlTree, table: ResourceTable): string[] {
  const id = referenceIn(applicationAttribute(manifest, 'icon'));
  return (id === undefined ? [] : variantsOf(table, id))
    .sort((a, b) => Math.abs(a.density - WANTED_DENSITY) - Math.abs(b.density - WANTED_DENSITY))
    .flatMap(({ value }) => value.text ?? []);
}
