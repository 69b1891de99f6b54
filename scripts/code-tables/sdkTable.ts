import { compareText, unique } from '../../src/base/collections';
import type { Entry, Rule, SdkTable } from '../../src/platform/code/sdk';
import { isChecked } from './checkedEntries';
import { permissionsIn, type ApiFacts, type BinderFacts, type CoverageFacts, type Guarded } from './facts';

/** Every release's methods, actions and providers in one table, since an APK is read once for all of them. */
export function sdkTable(releases: Map<number, ApiFacts>, binder: BinderFacts, coverage: CoverageFacts): SdkTable {
  const rules = new Map<string, number>();
  const placeOf = (rule: Rule): number => {
    const key = JSON.stringify(rule);
    if (!rules.has(key)) rules.set(key, rules.size);
    return rules.get(key) ?? 0;
  };

  function entriesOf(pick: (facts: ApiFacts) => Record<string, Guarded>): Record<string, Entry[]> {
    const table = new Map<string, Entry[]>();
    for (const [api, facts] of releases)
      for (const [key, { requires = [], hints = {} }] of Object.entries(pick(facts))) {
        // What was not checked still counts as a sign of use, which can only withhold a finding.
        const kept = requires.filter(({ source }) => source !== 'curated' || isChecked(key));
        const hinted = unique([
          ...Object.values(hints).flat(),
          ...requires.filter((rule) => !kept.includes(rule)).flatMap(permissionsIn),
        ]);
        const places = [
          ...kept.map(({ anyOf, allOf, conditional, minTargetSdk, maxTargetSdk }) => ({
            anyOf,
            allOf,
            conditional,
            minTargetSdk,
            maxTargetSdk,
          })),
          ...(hinted.length > 0 ? [{ anyOf: hinted, isHint: true }] : []),
        ].map(placeOf);
        const entries = table.get(key) ?? [];
        const last = entries.at(-1);
        if (last?.[1] === api - 1 && last.slice(2).join() === places.join()) last[1] = api;
        else table.set(key, [...entries, [api, api, ...places]]);
      }
    return Object.fromEntries([...table].sort(([a], [b]) => compareText(a, b)));
  }

  const newest = [...releases.values()].at(-1);
  const methods = entriesOf((facts) => facts.methods);
  const actions = entriesOf((facts) => facts.actions);
  const uriFields = entriesOf((facts) =>
    Object.fromEntries(
      Object.entries(facts.uriFields).map(([key, needs]) => [key, { requires: Object.values(needs) }]),
    ),
  );
  const supers: SdkTable['supers'] = {};
  for (const facts of releases.values())
    for (const [name, parents] of Object.entries(facts.supers))
      supers[name] = unique([...parents, ...(supers[name] ?? [])]);
  return {
    rules: [...rules.keys()].map((key) => JSON.parse(key) as Rule),
    methods,
    names: { ...actions, ...uriFields },
    supers,
    systemOnly: Object.keys(methods).flatMap((key, place) => (newest?.methods[key]?.system ? place : [])),
    binder: Object.fromEntries(
      Object.keys(methods).flatMap((key, place) => {
        const calls = binder.methods[key]?.toSorted((a, b) => a.hops - b.hops);
        return calls ? [[place, calls.map((call) => `${call.interface}.${call.method}`)]] : [];
      }),
    ),
    providers: (newest?.providers ?? []).map(({ authorities, contractClasses, read, write, source }) => ({
      authorities,
      contractClasses,
      permissions: unique([...read, ...write]),
      isHint: source === 'curated' && !isChecked(`content://${authorities[0]}`),
    })),
    tellingAbsence: Object.keys(coverage.permissions).filter(
      (name) => coverage.permissions[name]?.absence === 'meaningful',
    ),
    libraryPrefixes: coverage.libraryPrefixes,
  };
}
