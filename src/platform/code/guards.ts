import { ownValue, unique } from '../../base/collections';
import { shortPermission } from '../names';
import { knownCheckersOf, type Place } from './knownCheckers';
import { CODE_LEVELS } from './levels';
import { FAMILIAR, usualCallsOf } from './usualCalls';

/** By a permission's short name, likeliest first. Methods whose service is not known stand under an empty name. */
export type GuardTable = Record<string, [service: string, ...methods: string[]][]>;

export interface Guard extends Place {
  /** The public SDK methods that need the permission there, as `LocationManager.getLastKnownLocation`. */
  methods: string[];
}

/** What checks one of Android's own permissions. Empty where that is not known. */
export type GuardFinder = (permission: string) => Guard[];

const classOf = (method: string): string => method.replace(/\..*/, '');

export async function loadGuards(api: number): Promise<GuardFinder> {
  const table = CODE_LEVELS.includes(api)
    ? ((await import(`./tables/guards-${api}.json`)) as { default: GuardTable }).default
    : {};
  return (permission) => {
    const name = shortPermission(permission);
    const rows = ownValue(table, name) ?? [];
    const places: Place[] =
      knownCheckersOf(name, api) ?? rows.flatMap(([service]) => (service ? { kind: 'service', name: service } : []));
    // A method whose service is not known can only be placed where nothing else checks the permission.
    const isAlone = places.length === 1 && rows.every(([service]) => !service || service === places[0]?.name);
    const usual = usualCallsOf(name, api, places.find(({ kind }) => kind === 'provider')?.name);
    return places.map((place) => {
      const own = [
        ...usual.flatMap((call) => (call.place === place.name ? call.method : [])),
        ...rows.flatMap(([service, ...methods]) => (service === place.name ? methods : [])),
      ];
      // Once some of its methods are known, only their classes are taken to talk to it.
      const classes = new Set(own.map(classOf));
      const unplaced = rows
        .flatMap(([service, ...methods]) => (isAlone && !service ? methods : []))
        .filter((method) => classes.size === 0 || classes.has(classOf(method)));
      const methods = [...own, ...unplaced];
      return { ...place, methods: unique([...methods.filter((each) => FAMILIAR.test(`${name} ${each}`)), ...methods]) };
    });
  };
}
