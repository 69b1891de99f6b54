import { commonest, compareText, groupBy, unique } from '../../src/base/collections';
import { shortMember } from '../../src/platform/code/descriptors';
import type { GuardTable } from '../../src/platform/code/guards';
import { shortPermission } from '../../src/platform/names';
import { isChecked } from './checkedEntries';
import { permissionsIn, type AidlFacts, type ApiFacts, type BinderFacts } from './facts';

interface Evidence {
  permission: string;
  /** Empty where the method's service is not known. */
  service: string;
  method?: string;
}

/** A service with less of the evidence than this, beside the likeliest, only passes the call on or asks in passing. */
const LEAST_SHARE = 0.2;

/** A view has room for one method, and one that does something says more than one that asks. */
const TELLING_VERBS = [
  /\.(open|acquire|vibrate|notify|send|place|request|authenticate|getLast)/,
  /\.(start|connect|getActiveNetwork$)/,
  /\.set/,
  /\.get/,
  /./,
];

function mostTellingFirst(methods: string[]): string[] {
  const rank = (method: string): number => TELLING_VERBS.findIndex((verbs) => verbs.test(method));
  return methods.toSorted((a, b) => rank(a) - rank(b) || a.length - b.length);
}

export function guardTable(aidl: AidlFacts, sdk: ApiFacts, binder: BinderFacts): GuardTable {
  const services = new Map(Object.entries(aidl.services).map(([name, { descriptor }]) => [descriptor, name]));
  const enforced = Object.entries(aidl.interfaces).flatMap(([descriptor, { methods }]) =>
    Object.values(methods)
      .flatMap(({ enforce = {} }) => permissionsIn(enforce))
      .map((permission): Evidence => ({ permission, service: services.get(descriptor) ?? '' })),
  );
  const annotated = Object.entries(sdk.methods).flatMap(([descriptor, { requires = [], system }]) => {
    const calls = binder.methods[descriptor] ?? [];
    const hops = Math.min(...calls.map((call) => call.hops));
    const nearest = unique(calls.flatMap((call) => (call.hops === hops ? (services.get(call.interface) ?? '') : [])));
    return requires
      .filter(({ source }) => source !== 'curated' || isChecked(descriptor))
      .flatMap(permissionsIn)
      .flatMap((permission) =>
        (nearest.length > 0 ? nearest : ['']).map((service): Evidence => ({
          permission,
          service,
          method: system ? undefined : shortMember(descriptor),
        })),
      );
  });
  const byPermission = [...groupBy([...enforced, ...annotated], ({ permission }) => shortPermission(permission))];
  return Object.fromEntries(
    byPermission.sort(([a], [b]) => compareText(a, b)).map(([name, evidence]) => [name, servicesFrom(evidence)]),
  );
}

function servicesFrom(evidence: Evidence[]): GuardTable[string] {
  const byService = groupBy(evidence, ({ service }) => service);
  const countOf = (service = ''): number => byService.get(service)?.length ?? 0;
  const ranked = commonest(evidence.map(({ service }) => service));
  const least = countOf(ranked[0]) * LEAST_SHARE;
  return ranked
    .filter((service) => !service || countOf(service) >= least)
    .map((service): GuardTable[string][number] => [
      service,
      ...mostTellingFirst(unique(byService.get(service)?.flatMap(({ method }) => method ?? []) ?? [])),
    ])
    .filter(([service, method]) => service || method);
}
