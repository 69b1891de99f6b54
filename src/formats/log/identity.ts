import type { Facts, Wording } from './wordings/wording';

/** Sizes, pids and addresses differ from one time to the next. These facts do not. */
const LASTING = [
  ...['permission', 'op', 'package', 'process', 'component', 'provider', 'target', 'authority', 'scheme', 'type'],
  ...['name', 'service', 'interface', 'method', 'owner', 'element', 'attribute', 'placeholder', 'entries'],
  ...['reply', 'errno', 'actions', 'tclass', 'detail'],
];

const typeIn = (context: string | undefined): string | undefined => context?.split(':')[2];

/** What makes two sightings the same problem. A trait that a sighting does not show is undefined. */
export function traitsOf({ wording, facts }: { wording: Wording; facts: Facts }): (string | undefined)[] {
  return [
    wording.kind,
    wording.form ?? '',
    ...LASTING.map((name) => facts[name]),
    wording.kind === 'install-failed' ? facts.code : undefined,
    facts.permissive ?? '',
    typeIn(facts.scontext),
    typeIn(facts.tcontext),
    facts.tclass?.endsWith('manager') || facts.tclass === 'property_service' ? facts.object : undefined,
    facts.path?.replace(/[^/]*$/, '').replace(/\d+/g, ''),
    facts.uri?.split('/')[2],
  ];
}
