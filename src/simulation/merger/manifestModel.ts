import type { XmlElement } from '../../formats/containers/xml';

// What Gradle's merger knows of each element: what makes two of them the same, and how their attributes combine.

const BY_NAME = new Set(
  `action activity activity-alias category meta-data package permission permission-group permission-tree property provider
  receiver service supports-gl-texture uses-feature uses-library uses-permission uses-permission-sdk-23 uses-sdk-library`.split(
    /\s+/,
  ),
);
const ONE_OF_A_KIND = new Set(
  `application compatible-screens data grant-uri-permission instrumentation path-permission profileable queries
  supports-screens uses-configuration uses-sdk`.split(/\s+/),
);
const FILTERS = ['intent-filter', 'intent'];

const androidAttributes = ({ attributes }: XmlElement): [string, string][] =>
  [...attributes].filter(([name]) => name.startsWith('android:'));

/** Empty for an element that has no name of its own. */
export function keyOf(element: XmlElement): string {
  const { name, attributes, children } = element;
  if (FILTERS.includes(name))
    return children
      .flatMap((child) => androidAttributes(child).map((pair) => pair.join('=')))
      .sort()
      .join('+');
  if (name === 'attribution') return attributes.get('android:tag') ?? '';
  if (!BY_NAME.has(name)) return '';
  return (
    attributes.get('android:name') ??
    attributes.get('android:glEsVersion') ??
    attributes.get('android:authorities') ??
    ''
  );
}

/** A provider in `<queries>` may go without. */
export const lacksKey = (element: XmlElement): boolean =>
  BY_NAME.has(element.name) && element.name !== 'provider' && !keyOf(element);

/** `merge`: namesakes become one. `keep`: both stay, unless they are alike. `add`: the merger does not know the element. */
export function treatmentOf({ name }: XmlElement): 'merge' | 'keep' | 'add' {
  if (FILTERS.includes(name)) return 'keep';
  return BY_NAME.has(name) || ONE_OF_A_KIND.has(name) || name === 'attribution' ? 'merge' : 'add';
}

/** Equal for two elements that differ only in their markers and in the order of their parts. */
export function shapeOf(element: XmlElement): string {
  return JSON.stringify([element.name, androidAttributes(element).sort(), element.children.map(shapeOf).sort()]);
}

const COMPONENTS = ['activity', 'activity-alias', 'application', 'provider', 'receiver', 'service'];
const CLASS_ATTRIBUTES = [
  'android:name',
  'android:targetActivity',
  'android:parentActivityName',
  'android:backupAgent',
];

export const namesAClass = (tag: string, attribute: string): boolean =>
  COMPONENTS.includes(tag) && CLASS_ATTRIBUTES.includes(attribute);

/** A library has no say in these. */
export const isForAppOnly = (tag: string, attribute: string): boolean =>
  tag === 'application' && /^android:(hasCode|localeConfig|useEmbeddedDex|extractNativeLibs)$/.test(attribute);

/** True when it is not written, and true when either side says so. */
export const REQUIRED = 'android:required';
export const isRequiredByDefault = (tag: string): boolean => tag === 'uses-feature' || tag === 'uses-library';

/** The one value for two that differ. Undefined where they conflict. */
export function reconciled(tag: string, attribute: string, higher: string, lower: string): string | undefined {
  if (['uses-sdk', 'instrumentation', 'profileable'].includes(tag) || attribute === 'android:purposeString')
    return higher;
  if ((attribute === REQUIRED && isRequiredByDefault(tag)) || attribute === 'android:hasCode')
    return String([higher, lower].some((value) => /^true$/i.test(value)));
  if (tag === 'service' && attribute === 'android:foregroundServiceType')
    return [...new Set(`${higher}|${lower}`.split('|'))].join('|');
  return undefined;
}

/** The attributes that `tools:replace` or `tools:remove` lists. */
export function listedBy({ attributes }: XmlElement, marker: 'replace' | 'remove'): string[] {
  return (attributes.get(`tools:${marker}`) ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean)
    .map((name) => (name.includes(':') ? name : `android:${name}`));
}
