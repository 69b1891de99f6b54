import { groupBy } from '../../base/collections';
import type { Source } from '../../base/source';
import type { ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import type { XmlElement } from '../../formats/containers/xml';
import { keyOf, lacksKey, listedBy, shapeOf, treatmentOf } from './manifestModel';

/** Something that stops Gradle's merger, and so the build. */
export interface MergeConflict {
  message: string;
  source: Source;
  /** The line that mends it. */
  snippet?: string;
  permission?: string;
}

const placeOf = ({ file, line }: Source): string => `${file}:${line}`;
const quoted = (value: string): string =>
  `"${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')}"`;

function titleOf(element: XmlElement): string {
  const key = treatmentOf(element) === 'merge' ? keyOf(element) : '';
  return `<${element.name}>${key && ` ${key}`}`;
}

function conflictAt(element: XmlElement, message: string, snippet?: string): MergeConflict {
  const permission = element.name.startsWith('uses-permission') ? keyOf(element) : undefined;
  return { message: `The build stops: ${message}`, source: element.source, snippet, permission };
}

function startTag(element: XmlElement, attributes: [string, string][]): string {
  const name = element.name === 'application' ? undefined : element.attributes.get('android:name');
  const all = new Map([...(name ? [['android:name', name] as const] : []), ...attributes]);
  const end = element.children.length > 0 || element.name === 'application' ? '>' : ' />';
  return `<${element.name} ${[...all].map(([key, value]) => `${key}=${quoted(value)}`).join(' ')}${end}`;
}

export interface Side {
  value: string;
  source: Source;
}

export function valueConflict(element: XmlElement, attribute: string, higher: Side, lower: Side): MergeConflict {
  const replaced = [...listedBy(element, 'replace'), attribute].join(',');
  return conflictAt(
    element,
    `${attribute} of ${titleOf(element)} is "${higher.value}" in ${placeOf(higher.source)}, and "${lower.value}" in ${placeOf(lower.source)}. To keep the first, add tools:replace="${replaced}" to that element in the app's manifest.`,
    startTag(element, [
      [attribute, higher.value],
      ['tools:replace', replaced],
    ]),
  );
}

export function strictConflict(higher: XmlElement, lower: XmlElement): MergeConflict {
  return conflictAt(
    higher,
    `${titleOf(higher)} has tools:node="strict", and ${placeOf(lower.source)} declares it differently. To keep this one, write tools:node="replace".`,
    startTag(higher, [['tools:node', 'replace']]),
  );
}

export function minimumConflict(
  app: XmlElement,
  own: number,
  library: { name: string; namespace?: string; minSdk: number },
): MergeConflict {
  const { name, namespace, minSdk } = library;
  const override = namespace && `tools:overrideLibrary=${quoted(namespace)}`;
  return conflictAt(
    app,
    `${name} needs API ${minSdk}, and the app's minimum is ${own}. Raise minSdk to ${minSdk}${override ? `, or take the risk with ${override}` : ''}.`,
    override && `<uses-sdk ${override} />`,
  );
}

export function packageConflict(overlay: XmlElement, namespace: string): MergeConflict[] {
  const written = overlay.attributes.get('package');
  const message = `this source set has package="${written}", and the module's namespace is ${namespace}. Take the attribute out, and use applicationIdSuffix.`;
  return written && written !== namespace ? [conflictAt(overlay, message)] : [];
}

export function nameConflicts(app: XmlElement, packageName: string): MergeConflict[] {
  return /^\w+$/.test(packageName)
    ? [conflictAt(app, `the application id "${packageName}" has no dot. Give it two parts or more.`)]
    : [];
}

export function namespaceConflicts(modules: ModuleManifests[]): MergeConflict[] {
  return [...groupBy(modules, ({ namespace }) => namespace)].flatMap(([namespace, [first, second]]) =>
    namespace && first && second
      ? conflictAt(
          second.main,
          `${first.library ?? 'the app'} and ${second.library} both have the namespace ${namespace}. Give each its own.`,
        )
      : [],
  );
}

const NODE_RULE = /^(merge|merge[-_]?only[-_]?attributes|remove|remove_?all|replace|strict)$/i;

function markerFaults(element: XmlElement): string[] {
  const { attributes, name } = element;
  const rule = attributes.get('tools:node') ?? 'merge';
  const extra = [...attributes.keys()].filter((key) => key.startsWith('android:'));
  return [
    ...listedBy(element, 'replace')
      .filter((listed) => listed.startsWith('android:') && !attributes.has(listed))
      .map(
        (listed) =>
          `lists ${listed} in tools:replace, and gives it no value. Give one, or write tools:remove="${listed}".`,
      ),
    ...listedBy(element, 'remove')
      .filter((listed) => attributes.has(listed))
      .map((listed) => `lists ${listed} in tools:remove, and also sets it. Write tools:replace="${listed}".`),
    ...(NODE_RULE.test(rule) ? [] : [`has tools:node="${rule}", which is no marker. Write merge, remove or replace.`]),
    ...(rule === 'removeAll' && extra.length > 0
      ? [`has tools:node="removeAll", which allows no ${extra.join(' or ')}. Write tools:node="remove".`]
      : []),
    ...(attributes.has('tools:selector') && !rule.startsWith('remove')
      ? [`has tools:selector, which works only with tools:node="remove". Take it out.`]
      : []),
    ...(lacksKey(element) && rule !== 'removeAll' ? ['has no android:name, by which it is merged. Give it one.'] : []),
    ...(name === 'uses-feature' && /^(0x)?0*[\da-f]{1,4}$/i.test(attributes.get('android:glEsVersion') ?? '')
      ? ['has a glEsVersion below 1.0. Write it as 0x00020000 for 2.0.']
      : []),
    ...(name === 'uses-sdk' && rule !== 'merge' ? ['cannot have tools:node. Take it out.'] : []),
  ];
}

/** What the merger refuses in one manifest, before it looks at any other. */
export function faultsOf(element: XmlElement): MergeConflict[] {
  const earlier = new Map<string, XmlElement>();
  const twins = element.children.flatMap((child) => {
    if (treatmentOf(child) !== 'merge' || !keyOf(child) || child.name === 'provider') return [];
    const twin = earlier.get(titleOf(child));
    earlier.set(titleOf(child), child);
    return twin && shapeOf(twin) !== shapeOf(child)
      ? conflictAt(
          child,
          `${titleOf(child)} is also declared on line ${twin.source.line}, differently. Keep one of the two.`,
        )
      : [];
  });
  return [
    ...markerFaults(element).map((fault) => conflictAt(element, `${titleOf(element)} ${fault}`)),
    ...twins,
    ...element.children.flatMap(faultsOf),
  ];
}
