import { ownValue, unique } from '../../base/collections';

/** `places[code]` counts from 1 into the interface's names, and is 0 for no method. */
type Numbering = [places: number[], releases: number[], otherBuildsOf: number[]];

export type InterfaceTable = Record<string, [names: string[], numberings: Numbering[]]>;

/** For each service's name, the releases on which it has each interface. */
export type ServiceTable = Record<string, Record<string, number[]>>;

export interface MethodGuess {
  name: string;
  /** What the code means in other builds of the release, since codes move between updates and vendors. */
  alternatives: string[];
}

/** The binder interfaces of one release. It knows nothing of a release that is not in the tables. */
export interface Aidl {
  descriptors: string[];
  methodOf(descriptor: string, code: number): MethodGuess | undefined;
  codeOf(descriptor: string, method: string): number | undefined;
}

export async function loadAidl(api: number): Promise<Aidl> {
  const table = (await import('./tables/interfaces.json')).default as unknown as InterfaceTable;
  /** The names by code in each build, the release's own first. */
  function buildsOf(descriptor: string): (string | undefined)[][] {
    const [names, numberings] = ownValue(table, descriptor) ?? [[], []];
    return [
      ...numberings.filter(([, releases]) => releases.includes(api)),
      ...numberings.filter(([, , others]) => others.includes(api)),
    ].map(([places]) => places.map((place) => names[place - 1]));
  }
  return {
    descriptors: Object.keys(table).filter((name) => table[name]?.[1].some(([, releases]) => releases.includes(api))),
    methodOf(descriptor, code) {
      const [name, ...alternatives] = unique(buildsOf(descriptor).flatMap((build) => build[code] ?? []));
      return name === undefined ? undefined : { name, alternatives };
    },
    codeOf(descriptor, method) {
      const code = buildsOf(descriptor)[0]?.indexOf(method) ?? -1;
      return code < 0 ? undefined : code;
    },
  };
}

/** Each service's interface, by the name that servicemanager knows it by. */
export async function loadServices(api: number): Promise<Map<string, string>> {
  const table: ServiceTable = (await import('./tables/services.json')).default;
  return new Map(
    Object.entries(table).flatMap(([name, interfaces]) =>
      Object.entries(interfaces).flatMap(([descriptor, releases]) =>
        releases.includes(api) ? [[name, descriptor] as const] : [],
      ),
    ),
  );
}
