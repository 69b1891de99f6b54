import { expect, test } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { hasReference, referenceJson, referencePath } from '../test/referencePaths';

// Each case gives arguments, and names the fields of the JSON to look at in words of its own.
const WHOLE_FIELDS = {
  '(top) findings[].message': ({ findings }) => findings.map(({ message }) => message).join('\n'),
  '(top) bootFailure is set': ({ bootFailure }) => bootFailure !== null,
  '(diff) changes[].message + nextStep': ({ changes }) =>
    changes.map((each) => `${each.message} ${each.nextStep}`).join('\n'),
  '(diff) changes[] as "severity kind name"': ({ changes }) =>
    changes.map((each) => `${each.severity} ${each.kind} ${each.name}`).join('\n'),
};

function valueOf(json, packageName, field) {
  if (field in WHOLE_FIELDS) return WHOLE_FIELDS[field](json);
  const app = json.packages.find(({ name }) => name === packageName);
  const [, permission, part] = /^permissions\[name=(.*?)\]\.(.*)$/.exec(field) ?? [];
  if (!permission) return app[field];
  const grant = app.permissions.find(({ name }) => name === permission);
  return part === 'why[].text' ? grant.why.map(({ text }) => text).join('\n') : grant[part];
}

const TESTS = {
  equals: (value, wanted) => value === wanted,
  oneOf: (value, wanted) => wanted.includes(value),
  includes: (value, wanted) => value.includes(wanted),
  excludes: (value, wanted) => !value.includes(wanted),
  matches: (value, wanted) => new RegExp(wanted).test(value),
  notMatches: (value, wanted) => !new RegExp(wanted).test(value),
};

test("the reference cases get the answers of Android's source", () => {
  test.skip(!hasReference);
  for (const { id, args, package: name, checks } of referenceJson('corpus/rules/cases.json')) {
    const cwd = referencePath(`corpus/rules/${id}`);
    const json = JSON.parse(
      spawnSync(process.execPath, [resolve('build/sandglass.cjs'), ...args], { cwd, encoding: 'utf8' }).stdout,
    );
    for (const { field, ...check } of checks)
      for (const [kind, wanted] of Object.entries(check))
        expect.soft(TESTS[kind](valueOf(json, name, field), wanted), `${id}: ${field} ${kind} ${wanted}`).toBe(true);
  }
});
