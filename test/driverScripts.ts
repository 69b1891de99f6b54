import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { runScript } from '../src/simulation/binder/driver/runScript';
import { SCRIPT_SCHEMA } from '../src/simulation/binder/driver/script';

export const documents = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export const traceOf = (script) => JSON.parse(JSON.stringify(runScript(v.parse(SCRIPT_SCHEMA, script))));
