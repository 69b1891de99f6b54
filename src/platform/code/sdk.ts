import { ownValue } from '../../base/collections';
import type { Sought } from '../../formats/app/dex/readCode';

export interface Rule {
  anyOf?: string[];
  allOf?: string[];
  /** It depends on arguments or state, or the call does less without it and does not fail. */
  conditional?: boolean;
  minTargetSdk?: number;
  maxTargetSdk?: number;
  /** A sign that the permission is used, and no requirement. */
  isHint?: boolean;
}

/** The places in `rules` of those that all apply on some releases. */
export type Entry = [firstApi: number, lastApi: number, ...rules: number[]];

interface Provider {
  authorities: string[];
  contractClasses: string[];
  permissions: string[];
  isHint: boolean;
}

export interface SdkTable {
  rules: Rule[];
  /** By DEX descriptor. */
  methods: Record<string, Entry[]>;
  /** Intent actions, and fields that hold a URI. */
  names: Record<string, Entry[]>;
  supers: Record<string, string[]>;
  /** Places in `methods` of those that are not public. */
  systemOnly: number[];
  /** By place in `methods`: the binder calls that it may make on the newest release, the nearest first. */
  binder: Record<number, string[]>;
  providers: Provider[];
  /** The permissions for which finding no reference means something. */
  tellingAbsence: string[];
  libraryPrefixes: string[];
}

export interface BinderCall {
  interface: string;
  method: string;
}

export const permissionsOf = ({ anyOf = [], allOf = [] }: Rule): string[] => [...anyOf, ...allOf];

export const fitsTarget = ({ minTargetSdk = 0, maxTargetSdk = Infinity }: Rule, targetSdk: number): boolean =>
  minTargetSdk <= targetSdk && targetSdk <= maxTargetSdk;

/** What the SDK's methods, actions and providers need, on each release of `CODE_LEVELS`. */
export class Sdk {
  private readonly places: Map<string, number>;

  constructor(readonly table: SdkTable) {
    this.places = new Map(Object.keys(table.methods).map((key, place) => [key, place]));
  }

  /** With no release, the rules of all. */
  private rulesIn(entries: Entry[] | undefined, api?: number): Rule[] {
    return (entries ?? [])
      .filter(([first, last]) => api === undefined || (first <= api && api <= last))
      .flatMap(([, , ...places]) => places.flatMap((place) => this.table.rules[place] ?? []));
  }

  /** The method itself, then those that it may be inherited from. A constructor is not inherited. */
  private lineage(owner: string, signature: string): string[] {
    const parents = signature.startsWith('<') ? [] : (ownValue(this.table.supers, owner) ?? []);
    return [`${owner}->${signature}`, ...parents.flatMap((parent) => this.lineage(parent, signature))];
  }

  rulesOf(method: string, api: number): Rule[] {
    return this.rulesIn(ownValue(this.table.methods, method), api);
  }

  isPublic(method: string): boolean {
    return !this.table.systemOnly.includes(this.places.get(method) ?? -1);
  }

  /** The method that a call comes to on a release, with its rules. */
  resolve(reference: string, api: number): { method: string; rules: Rule[] } | undefined {
    const [owner = '', signature = ''] = reference.split('->');
    return this.lineage(owner, signature)
      .map((method) => ({ method, rules: this.rulesOf(method, api) }))
      .find(({ rules }) => rules.length > 0);
  }

  rulesOnAnyRelease(reference: string): Rule[] {
    const [owner = '', signature = ''] = reference.split('->');
    return this.lineage(owner, signature).flatMap((method) => this.rulesIn(ownValue(this.table.methods, method)));
  }

  binderCallsOf(method: string): BinderCall[] {
    return (this.table.binder[this.places.get(method) ?? -1] ?? []).map((call) => {
      const dot = call.lastIndexOf('.');
      return { interface: call.slice(0, dot), method: call.slice(dot + 1) };
    });
  }

  /** `name` is a URI, or a contract class or one of its fields. */
  providerOf(name: string): Provider | undefined {
    const authority = /^content:\/\/([^/]+)/.exec(name)?.[1];
    return this.table.providers.find(({ authorities, contractClasses }) =>
      authority
        ? authorities.includes(authority)
        : contractClasses.some((type) => name.startsWith(`${type};`) || name.startsWith(`${type}$`)),
    );
  }

  rulesOfName(name: string, api?: number): Rule[] {
    const provider = this.providerOf(name);
    const own = this.rulesIn(ownValue(this.table.names, name), api);
    return own.length > 0 || !provider
      ? own
      : [{ anyOf: provider.permissions, conditional: true, isHint: provider.isHint }];
  }

  /** What to look for in an app's code, whatever release it is then shown on. */
  sought(): Sought {
    const signatures = new Set([...this.places.keys()].map((key) => key.slice(key.indexOf('->') + 2)));
    const owners = new Set(Object.keys(this.table.names).map((name) => name.split('->')[0]));
    return {
      signatures,
      constructed: new Set(
        [...this.places.keys()].flatMap((key) => (key.includes('-><init>') ? key.split('->', 1) : [])),
      ),
      methodNames: new Set([...signatures].map((signature) => signature.slice(0, signature.indexOf('(')))),
      hasMethod: (owner, signature) => this.lineage(owner, signature).some((method) => this.places.has(method)),
      prefixes: ['android.', 'com.android.', 'content://', 'Landroid/provider/'],
      isName: (text) =>
        text.length < 200 &&
        (owners.has(text) || /^[\w.]+\.permission\.[\w.]+$/.test(text) || this.providerOf(text) !== undefined),
    };
  }
}

let loaded: Sdk | undefined;

export async function loadSdk(): Promise<Sdk> {
  return (loaded ??= new Sdk((await import('./tables/sdk.json')).default as unknown as SdkTable));
}
