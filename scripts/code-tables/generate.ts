// Usage: npm run code-tables -- FACTS_DIRECTORY [OUTPUT_DIRECTORY]. docs/platform-data.md describes the input.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODE_LEVELS } from '../../src/platform/code/levels';
import { NEWEST_API } from '../../src/platform/releases';
import { interfaceTable, serviceTable } from './aidlTables';
import { readFacts, writeTable, type AidlFacts, type ApiFacts, type BinderFacts, type CoverageFacts } from './facts';
import { guardTable } from './guardTable';
import { sdkTable } from './sdkTable';

const [facts, output = 'src/platform/code/tables'] = process.argv.slice(2);
if (!facts || !existsSync(join(facts, 'aidl'))) {
  console.error('Name the directory that holds aidl/ and api-permissions/: npm run code-tables -- DIRECTORY');
  process.exit(2);
}

const aidl = new Map(CODE_LEVELS.map((api) => [api, readFacts<AidlFacts>(facts, 'aidl', api)]));
writeTable(output, 'interfaces', interfaceTable(aidl));
writeTable(output, 'services', serviceTable(aidl));

const binder = readFacts<BinderFacts>(facts, 'sdk-to-binder', NEWEST_API);
for (const [api, release] of aidl)
  writeTable(output, `guards-${api}`, guardTable(release, readFacts<ApiFacts>(facts, 'api-permissions', api), binder));

const sdk = new Map(CODE_LEVELS.map((api) => [api, readFacts<ApiFacts>(facts, 'api-permissions', api)]));
const coverage = JSON.parse(readFileSync(join(facts, 'permission-coverage.json'), 'utf8')) as CoverageFacts;
writeTable(output, 'sdk', sdkTable(sdk, binder, coverage));
