// What Android's parser refuses in one element, whatever else the device holds.

import type { Source } from '../../../base/source';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';
import { COMPONENT_TAGS } from './components';
import { readFilter } from './intentFilters';

/** Names the part of the parser that objects, since not every release has each part. */
export type FaultKind =
  | 'basic'
  | 'empty-name'
  | 'queries'
  | 'attribution'
  | 'property'
  | 'feature-element'
  | 'static-library'
  | 'sdk-library'
  | 'key-sets'
  | 'class-loader'
  | 'display-category';

export interface ManifestFault {
  kind: FaultKind;
  text: string;
  remedy: string;
  source: Source;
}

const COMPONENTS = COMPONENT_TAGS.join('|');
const NAMED = `${COMPONENTS}|permission|permission-group|permission-tree|instrumentation`;

/** By parent and tag, the attributes that must be there. Of `a|b`, one is enough. */
const REQUIRED: [parents: string, tags: string, attributes: string[], FaultKind][] = [
  ['application', COMPONENTS, ['name'], 'basic'],
  ['application', 'provider', ['authorities'], 'basic'],
  ['application', 'activity-alias', ['targetActivity'], 'basic'],
  ['manifest', 'permission|permission-group|permission-tree', ['name'], 'basic'],
  ['manifest', 'instrumentation', ['name'], 'basic'],
  ['manifest', 'overlay', ['targetPackage'], 'basic'],
  ['application', 'apex-system-service', ['name'], 'sdk-library'],
  ['manifest', 'uses-split', ['name'], 'static-library'],
  ['manifest', 'attribution', ['tag', 'label'], 'attribution'],
  ['intent-filter', 'action|category', ['name'], 'basic'],
  ['intent', 'action|category', ['name'], 'queries'],
  ['queries', 'package', ['name'], 'queries'],
  ['queries', 'provider', ['authorities'], 'queries'],
  ['uses-sdk', 'extension-sdk', ['sdkVersion', 'minExtensionVersion'], 'queries'],
  [`application|${NAMED}`, 'meta-data', ['name', 'value|resource'], 'basic'],
  [`application|${COMPONENTS}`, 'property', ['name', 'value|resource'], 'property'],
  ['uses-permission', 'required-feature|required-not-feature', ['name'], 'feature-element'],
  ['application', 'static-library', ['name', 'version'], 'static-library'],
  ['application', 'uses-static-library', ['name', 'version', 'certDigest'], 'static-library'],
  ['application', 'sdk-library', ['name', 'versionMajor'], 'sdk-library'],
  ['application', 'uses-sdk-library', ['name', 'versionMajor', 'certDigest'], 'sdk-library'],
];

const REQUIRED_BY_PLACE = new Map<string, [attribute: string, FaultKind][]>();
for (const [parents, tags, attributes, kind] of REQUIRED)
  for (const place of parents.split('|').flatMap((parent) => tags.split('|').map((tag) => `${parent}/${tag}`)))
    REQUIRED_BY_PLACE.set(place, [
      ...(REQUIRED_BY_PLACE.get(place) ?? []),
      ...attributes.map((attribute): [string, FaultKind] => [attribute, kind]),
    ]);

const LONGEST_ATTRIBUTION_TAG = 50;
const HIGHEST_OVERLAY_PRIORITY = 9999;
const CLASS_LOADERS = /^dalvik\.system\.(Path|Dex|DelegateLast)ClassLoader$/;

/** A placeholder or a resource stands for a value that is not known, and so is never at fault. */
const isLiteral = (value: string | undefined): value is string => value !== undefined && !/^[@?]|\$\{/.test(value);

/** Why Android refuses a name of a package, shared user or process. Undefined if it does not. */
export function nameFault(name: string, needsDot: boolean): string | undefined {
  if (!isLiteral(name)) return undefined;
  const stray = /[^\w.]/u.exec(name)?.[0];
  if (stray) return `holds the character "${stray}"`;
  if (/(^|\.)[\d_]/.test(name)) return 'has a part that does not start with a letter';
  return needsDot && !name.includes('.') ? 'has no dot' : undefined;
}

type Report = (kind: FaultKind, text: string, remedy: string) => void;

function checkRequired(element: XmlElement, parent: string, report: Report): void {
  for (const [attribute, kind] of REQUIRED_BY_PLACE.get(`${parent}/${element.name}`) ?? []) {
    const names = attribute.split('|');
    const value = names.map((name) => android(element, name)).find((each) => each !== undefined);
    const wanted = names.map((name) => `android:${name}`).join(' or ');
    if (value === undefined) report(kind, `<${element.name}> has no ${wanted}.`, `Give it ${wanted}.`);
    else if (value === '' && ['name', 'authorities'].includes(attribute) && !/^(meta|prop)/.test(element.name))
      report(
        parent.startsWith('intent') ? 'empty-name' : kind,
        `<${element.name}> has an empty ${wanted}.`,
        'Fill it in, or remove the element.',
      );
  }
}

function checkProcessNames(element: XmlElement, report: Report): void {
  for (const attribute of /^(application|activity)$/.test(element.name) ? ['process', 'taskAffinity'] : ['process']) {
    const name = android(element, attribute);
    if (!name || name === 'system') continue;
    const fault = name === ':' ? 'is only a colon' : nameFault(name.replace(/^:/, ''), !name.startsWith(':'));
    if (fault)
      report('basic', `Its android:${attribute}, "${name}", ${fault}.`, 'Write ":name", or a name with a dot in it.');
  }
}

function checkQueriedIntent(element: XmlElement, report: Report): void {
  const { actions, schemes, types, hosts } = readFilter(element);
  if (actions.length + schemes.length + types.length === 0)
    report('queries', 'An <intent> in <queries> has neither an action nor data.', 'Add an <action>.');
  for (const [noun, values] of Object.entries({ action: actions, scheme: schemes, type: types, host: hosts }))
    if ((noun === 'host' ? values : [...new Set(values)]).length > 1)
      report('queries', `An <intent> in <queries> has more than one ${noun}.`, 'Write one <intent> for each.');
}

function checkKeySets(element: XmlElement, report: Report): void {
  const defined = childrenNamed(element, 'key-set').filter((set) => childrenNamed(set, 'public-key').length > 0);
  for (const upgrade of childrenNamed(element, 'upgrade-key-set'))
    if (!defined.some((set) => android(set, 'name') === android(upgrade, 'name')))
      report(
        'key-sets',
        `No <key-set> with a key is named "${android(upgrade, 'name')}".`,
        'Define the set that updates must be signed by.',
      );
}

function checkValues(element: XmlElement, parent: string, report: Report): void {
  const value = (attribute: string): string => [android(element, attribute)].find(isLiteral) ?? '';
  const place = `${parent}/${element.name}`;
  if (element.name === 'application' || (parent === 'application' && COMPONENT_TAGS.includes(element.name)))
    checkProcessNames(element, report);
  if (place === 'manifest/key-sets') checkKeySets(element, report);
  if (place === 'queries/intent') checkQueriedIntent(element, report);
  if (/^intent.*\/data$/.test(place) && value('mimeType') && !/^[^/]+\/./.test(value('mimeType')))
    report(
      parent === 'intent' ? 'queries' : 'basic',
      `The MIME type "${value('mimeType')}" is not a type and a subtype.`,
      'Write both, as in image/* or */*.',
    );
  if (place === 'manifest/permission-tree' && /^[^.]+\.[^.]*$/.test(value('name')))
    report('basic', `The permission tree ${value('name')} has fewer than three parts.`, 'Give it a longer name.');
  if (place === 'manifest/attribution' && value('tag').length > LONGEST_ATTRIBUTION_TAG)
    report('attribution', `An attribution tag is over ${LONGEST_ATTRIBUTION_TAG} characters long.`, 'Shorten it.');
  const priority = place === 'manifest/overlay' ? Number(value('priority')) : 0;
  if (priority < 0 || priority > HIGHEST_OVERLAY_PRIORITY)
    report('basic', `The overlay's priority is ${priority}.`, `Keep it from 0 to ${HIGHEST_OVERLAY_PRIORITY}.`);
  if (element.name === 'application' && android(element, 'name') === '')
    report('basic', '<application> has an empty android:name.', 'Name a class, or drop the attribute.');
  if (element.name === 'application' && value('classLoader') && !CLASS_LOADERS.test(value('classLoader')))
    report('class-loader', `${value('classLoader')} is not one of Android's class loaders.`, 'Drop the attribute.');
  const category = element.name === 'activity' && nameFault(value('requiredDisplayCategory'), false);
  if (category) report('display-category', `Its requiredDisplayCategory ${category}.`, 'Use letters, digits and dots.');
}

/** By parent and tag, the attribute that no two may share. An empty one allows a single such element. */
const UNIQUE: [parent: string, tag: string, attribute: string, FaultKind][] = [
  ['manifest', 'attribution', 'tag', 'attribution'],
  ['processes', 'process', 'process', 'queries'],
  ['application', 'uses-static-library', 'name', 'static-library'],
  ['application', 'uses-sdk-library', 'name', 'sdk-library'],
  ['application', 'static-library', '', 'static-library'],
  ['application', 'sdk-library', '', 'sdk-library'],
];

/**
 * `isWhole`: the manifest has been through the build. Before that, a library may still supply
 * an attribute that is missing here.
 */
export function readFaults(root: XmlElement, isWhole: boolean): ManifestFault[] {
  const faults: ManifestFault[] = [];
  const reporter =
    ({ source }: XmlElement): Report =>
    (kind, text, remedy) =>
      void faults.push({ kind, text, remedy, source });
  function visit(parent: XmlElement): void {
    if (parent.children.length === 0) return;
    for (const [, tag, attribute, kind] of UNIQUE.filter(([name]) => name === parent.name)) {
      const seen = new Set<string>();
      for (const element of childrenNamed(parent, tag)) {
        const key = android(element, attribute) ?? '';
        if (seen.has(key)) reporter(element)(kind, `<${tag}> ${key ? `${key} ` : ''}is there twice.`, 'Keep one.');
        seen.add(key);
      }
    }
    for (const element of parent.children) {
      if (element.attributes.get('tools:node')?.startsWith('remove') || android(element, 'featureFlag')) continue;
      if (isWhole) checkRequired(element, parent.name, reporter(element));
      checkValues(element, parent.name, reporter(element));
      visit(element);
    }
  }
  visit(root);
  return faults;
}
