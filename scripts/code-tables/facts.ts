// The shapes of the input, and the reading and writing that every table shares.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export interface Requirement {
  anyOf?: string[];
  allOf?: string[];
  source?: string;
  conditional?: boolean;
  minTargetSdk?: number;
  maxTargetSdk?: number;
}

export interface AidlFacts {
  services: Record<string, { descriptor: string }>;
  interfaces: Record<
    string,
    {
      methods: Record<string, { name: string; enforce?: Requirement }>;
      variants?: Record<string, Record<string, string>>;
    }
  >;
}

export interface Guarded {
  requires?: Requirement[];
  hints?: Record<string, string[]>;
  system?: boolean;
}

export interface ApiFacts {
  methods: Record<string, Guarded>;
  actions: Record<string, Guarded>;
  uriFields: Record<string, Record<string, Requirement>>;
  supers: Record<string, string[]>;
  providers: { authorities: string[]; contractClasses: string[]; read: string[]; write: string[]; source: string }[];
}

export interface CoverageFacts {
  libraryPrefixes: string[];
  permissions: Record<string, { absence: string }>;
}

export interface BinderFacts {
  methods: Record<string, { interface: string; method: string; code: number; hops: number }[]>;
}

export const permissionsIn = ({ anyOf = [], allOf = [] }: Requirement): string[] => [...anyOf, ...allOf];

export function readFacts<Facts>(directory: string, table: string, api: number): Facts {
  return JSON.parse(gunzipSync(readFileSync(join(directory, table, `api-${api}.json.gz`))).toString()) as Facts;
}

/** One entry a line, so that a change to the facts is a small diff. */
export function writeTable(directory: string, name: string, table: object): void {
  const lines = Object.entries(table).map(
    ([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value).replace(/,(?="L[^"]*":)/g, ',\n')}`,
  );
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, `${name}.json`), `{\n${lines.join(',\n')}\n}\n`);
}
