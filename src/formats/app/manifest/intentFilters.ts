import type { Source } from '../../../base/source';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';

/** An `<intent-filter>`, or an `<intent>` in `<queries>`. */
export interface IntentFilter {
  actions: string[];
  categories: string[];
  schemes: string[];
  hosts: string[];
  types: string[];
}

/** One child of `<queries>`. */
export interface Query {
  package?: string;
  authorities?: string;
  intent?: IntentFilter;
  source: Source;
}

export function readFilter(filter: XmlElement): IntentFilter {
  const values = (tag: string, attribute: string): string[] =>
    childrenNamed(filter, tag).flatMap((child) => android(child, attribute) ?? []);
  return {
    actions: values('action', 'name'),
    categories: values('category', 'name'),
    schemes: values('data', 'scheme'),
    hosts: values('data', 'host'),
    types: values('data', 'mimeType'),
  };
}

export function readQueries(root: XmlElement): Query[] {
  return childrenNamed(root, 'queries')
    .flatMap((queries) => childrenNamed(queries, 'package', 'provider', 'intent'))
    .map((element) => ({
      package: element.name === 'package' ? android(element, 'name') : undefined,
      authorities: element.name === 'provider' ? android(element, 'authorities') : undefined,
      intent: element.name === 'intent' ? readFilter(element) : undefined,
      source: element.source,
    }));
}
