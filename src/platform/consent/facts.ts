// What stands between a request and its grant, above the package manager. `npm run consent` writes the table.

interface Ranged {
  from: number;
  to?: number;
}

/** Permissions of one level that a module, a stock app or Google Play declares. */
export interface StockDeclarations extends Ranged {
  declarer: string;
  level: string;
  group?: string;
  names: string[];
  /** Which devices have the declarer, if not all do. */
  only?: 'play' | 'updated' | 'some';
}

export interface SpecialAccess extends Ranged {
  permission: string;
  /** `component`: it guards a service or receiver, and is not requested. */
  kind: 'switch' | 'dialog' | 'component';
  appOp?: string;
  /** The first that matches applies. */
  defaults: { minApi?: number; minTarget?: number; maxTarget?: number; on: boolean }[];
  action?: string;
  check?: string;
  neededFromTarget?: number;
  installerMayTurnOff?: boolean;
  sideloadGuardFromApi?: number;
}

export interface ServiceType extends Ranged {
  type: string;
  bit: number;
  allOf: string[];
  anyOf: string[];
  /** Something that no manifest shows can stand in for `anyOf`. */
  hasOtherWays: boolean;
}

export interface Role extends Ranged {
  name: string;
  isSystemOnly: boolean;
  /** The package that AOSP's configuration names. */
  stockHolder?: string;
  /** An app qualifies by having a filter for each. */
  actions: string[];
  /** Permissions and app-ops by name, each with its first and last release. */
  grants: [name: string, from: number, to?: number][];
}

export interface ConsentFacts {
  stock: StockDeclarations[];
  specialAccess: SpecialAccess[];
  serviceTypes: ServiceType[];
  roles: Role[];
}

export const isOnRelease = ({ from, to = Infinity }: Ranged, api: number): boolean => api >= from && api <= to;

/** The table leaves out `android.permission.`. A name that has a package of its own starts with a slash. */
export const fullName = (name: string): string => (name.startsWith('/') ? name.slice(1) : `android.permission.${name}`);

export const nameInTable = (name: string): string =>
  name.startsWith('android.permission.') ? name.slice('android.permission.'.length) : `/${name}`;

export async function loadConsentFacts(): Promise<ConsentFacts> {
  return (await import('../profiles/consent.json')).default as ConsentFacts;
}
