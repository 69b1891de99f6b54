import { unique } from '../../src/base/collections';
import type { InterfaceTable, ServiceTable } from '../../src/platform/code/aidl';
import type { AidlFacts } from './facts';

/** Most interfaces change little between builds, so each lists its names once, and each distinct numbering once. */
export function interfaceTable(releases: Map<number, AidlFacts>): InterfaceTable {
  const table: InterfaceTable = {};
  for (const [api, { interfaces }] of releases) {
    for (const [descriptor, { methods, variants = {} }] of Object.entries(interfaces)) {
      const own = Object.fromEntries(Object.entries(methods).map(([code, { name }]) => [code, name]));
      const [names, numberings] = (table[descriptor] ??= [[], []]);
      [own, ...Object.values(variants)].forEach((build, rank) => {
        const places: number[] = [];
        for (const [code, name] of Object.entries(build)) {
          if (!names.includes(name)) names.push(name);
          places[Number(code)] = names.indexOf(name) + 1;
        }
        const codes = Array.from(places, (place: number | undefined) => place ?? 0);
        let numbering = numberings.find((each) => String(each[0]) === String(codes));
        if (!numbering) numberings.push((numbering = [codes, [], []]));
        const column = rank === 0 ? 1 : 2;
        numbering[column] = unique([...numbering[column], api]);
      });
    }
  }
  return table;
}

export function serviceTable(releases: Map<number, AidlFacts>): ServiceTable {
  const table: ServiceTable = {};
  for (const [api, { services }] of releases)
    for (const [name, { descriptor }] of Object.entries(services)) ((table[name] ??= {})[descriptor] ??= []).push(api);
  return table;
}
