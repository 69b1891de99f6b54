import { ownValue } from '../../base/collections';
import { shortPermission } from '../names';
import { loadAidl, loadServices, type Aidl } from './aidl';
import { shortMember } from './descriptors';
import type { Guard } from './guards';
import { CODE_LEVELS } from './levels';
import { fitsTarget, loadSdk, permissionsOf, type BinderCall, type Rule, type Sdk } from './sdk';
import { brokerOf, FAMILIAR, GENERAL_CALLS, usualCallsOf, type UsualCall } from './usualCalls';

/** The way from a method of the SDK to the place that checks a permission. */
export interface Route {
  /** As `LocationManager.requestLocationUpdates`. */
  method: string;
  /** Of this overload, where the tables have it. */
  descriptor?: string;
  /** A service's name, or a provider's authority. */
  place: string;
  interface: string;
  binder: string;
  /** Other permissions that pass the same check. */
  alternatives: string[];
  isConditional: boolean;
}

interface Release {
  aidl: Aidl;
  services: Map<string, string>;
}

const BROKERED_PLACES: Record<string, string> = {
  'android.bluetooth.IBluetooth': 'bluetooth',
  'android.nfc.INfcTag': 'nfc',
};

const wordsOf = (name: string): string[] => name.split(/(?=[A-Z])/).map((word) => word.toLowerCase());

/** `android.app.IAlarmManager` gives `Alarm`. */
const stemOf = (descriptor: string): string => descriptor.replace(/.*\.I|(Manager)?(Service)?$/g, '');

/** Made only in a rare case, or to prepare the real call. */
const SIDE_CALLS = ['enqueueSmsPickResult', 'forceRemoteSubmixFullVolume', 'getPackagesForUid'];

/** A method may ask its service other things on the way. The call that does its work has a like name. */
function likeliestCalls(name: string, calls: BinderCall[]): BinderCall[] {
  const words = wordsOf(name);
  const likeness = ({ method }: BinderCall): number =>
    method === name ? Infinity : wordsOf(method).filter((word) => words.includes(word)).length;
  const asks = /^(get|is|has|can|check|query|read|list)/.test(name);
  const isInPassing = ({ method }: BinderCall): boolean =>
    SIDE_CALLS.includes(method)
      ? method !== name
      : asks
        ? name.startsWith('get') && /^(is|has)[A-Z]/.test(method)
        : /^(get|is|has)[A-Z]/.test(method);
  return calls.filter((call) => !isInPassing(call)).sort((a, b) => Math.sign(likeness(b) - likeness(a)) || 0);
}

/** The routes of one release. An interface that its tables lack is taken from the nearest release that has it. */
export class Routes {
  private readonly ownStems: Set<string>;

  private constructor(
    private readonly api: number,
    private readonly sdk: Sdk,
    private readonly releases: Release[],
  ) {
    this.ownStems = new Set(releases.flatMap(({ services }) => [...services.values()].map(stemOf)));
  }

  private static readonly loaded = new Map<number, Routes>();

  static async load(api: number): Promise<Routes> {
    const known = Routes.loaded.get(api);
    if (known) return known;
    const nearest = CODE_LEVELS.toSorted((a, b) => Math.abs(a - api) - Math.abs(b - api));
    const releases = await Promise.all(
      nearest.map(async (level) => ({ aidl: await loadAidl(level), services: await loadServices(level) })),
    );
    const routes = new Routes(api, await loadSdk(), releases);
    Routes.loaded.set(api, routes);
    return routes;
  }

  interfaceOf(service: string): string | undefined {
    return this.releases.find(({ services }) => services.has(service))?.services.get(service);
  }

  codeOf(descriptor: string, method: string): number | undefined {
    const aidl = this.releases.find((each) => each.aidl.descriptors.includes(descriptor))?.aidl;
    // A hand-written interface names its codes in capitals.
    return aidl?.codeOf(descriptor, method) ?? aidl?.codeOf(descriptor, method.toUpperCase());
  }

  private ofUsual(
    { method, place, interface: descriptor, binder: names, anyOf = [] }: UsualCall,
    permission?: string,
  ): Route {
    const binder = names.find((name) => this.codeOf(descriptor, name) !== undefined) ?? names.at(-1) ?? '';
    return {
      method,
      place,
      interface: descriptor,
      binder,
      alternatives: anyOf.filter((each) => each !== permission),
      isConditional: false,
    };
  }

  /** Of the binder calls that a method may make, the one that goes to a place which checks. */
  private ofMethod(descriptor: string, permission: string, rule: Rule, services: string[]): Route | undefined {
    const method = shortMember(descriptor);
    const name = method.replace(/.*\./, '');
    const calls = likeliestCalls(name, this.sdk.binderCallsOf(descriptor));
    // Where a manager has a service of its own, a namesake in another is chance.
    const stem = method.replace(/(Manager)?\..*/, '');
    const hasOwnService = this.ownStems.has(stem);
    const atCheckers = services.flatMap((place) => {
      const target = this.interfaceOf(place) ?? '';
      const there = calls.flatMap((call) => (call.interface === target ? call.method : []));
      // A manager's method mostly has a namesake in its service, which is all there is to go by on an older release.
      const isForeign = hasOwnService && there.length === 0 && stemOf(target) !== stem;
      const names = isForeign ? [] : [...there.slice(0, 1), name, `${name}ForDisplay`];
      return names.map((binder) => ({ place, interface: target, binder }));
    });
    const elsewhere = calls.slice(0, 1).flatMap((call) => {
      const place =
        ownValue(BROKERED_PLACES, call.interface) ??
        this.releases.flatMap((each) => [...each.services]).find(([, target]) => target === call.interface)?.[0];
      return place ? { place, interface: call.interface, binder: call.method } : [];
    });
    const found = [...atCheckers, ...elsewhere].find((each) => this.codeOf(each.interface, each.binder) !== undefined);
    const alternatives = (rule.anyOf ?? []).filter((each) => each !== permission);
    return found && { ...found, method, descriptor, alternatives, isConditional: rule.conditional ?? false };
  }

  /** The most telling first: familiar, at the likeliest checker, public, and failing without this very permission. */
  of(permission: string, guards: Guard[], targetSdk: number): Route[] {
    const { sdk } = this;
    const provider = guards.find(({ kind }) => kind === 'provider')?.name;
    const services = guards.flatMap(({ kind, name }) => (kind === 'service' ? name : []));
    const usual = usualCallsOf(shortPermission(permission), this.api, provider).map((each) =>
      this.ofUsual(each, permission),
    );
    const listed = guards.flatMap(({ methods }) => methods);
    const level = Math.max(this.api, Math.min(...CODE_LEVELS));
    const tabled = Object.keys(sdk.table.methods).flatMap((descriptor) => {
      const rule = sdk
        .rulesOf(descriptor, level)
        .find((each) => !each.isHint && fitsTarget(each, targetSdk) && permissionsOf(each).includes(permission));
      return (rule && this.ofMethod(descriptor, permission, rule, services)) ?? [];
    });
    function rankOf({ method, descriptor, place, interface: target, isConditional, alternatives }: Route): number {
      const flaws = [
        !FAMILIAR.test(`${shortPermission(permission)} ${method}`),
        descriptor !== undefined && place !== services[0] && !brokerOf(target),
        descriptor !== undefined && !sdk.isPublic(descriptor),
        isConditional,
        alternatives.length > 0,
      ];
      const order = descriptor ? listed.indexOf(method) : 0;
      return flaws.reduce((sum, flaw) => 2 * sum + Number(flaw), 0) * 1000 + (order < 0 ? 999 : order);
    }
    // The tables see only Java, and so miss a method's real work where that is native.
    const isMisled = ({ method, place }: Route): boolean =>
      usual.some((each) => each.method === method && each.place !== place);
    return [...usual, ...tabled.filter((route) => !isMisled(route))]
      .map((route) => ({ route, rank: rankOf(route) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ route }) => route);
  }

  general(kind: Guard['kind']): Route {
    return this.ofUsual(GENERAL_CALLS[kind]);
  }
}
