// Packs the facts of AOSP's policy into src/platform/selinux/tables. Usage: npm run policy-tables -- FOLDER
// FOLDER holds api-N/ for each release, with facts.json.gz, file_contexts, service_contexts and seapp_contexts.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { groupBy, unique } from '../src/base/collections';
import type { TextFile } from '../src/formats/problem';
import { readLabelEntries, readSeappEntries } from '../src/formats/selinux/contextFiles';
import type { StockTable } from '../src/platform/selinux/stockPolicy';

interface Facts {
  types: string[];
  aliases: Record<string, string>;
  attributes: Record<string, string[]>;
  allow: [source: string, target: string, className: string, permissions: string[]][];
  constraints: { class: string; perms: string[]; postfix: (string | string[])[] }[];
  genfs: [filesystem: string, path: string, context: string][];
}

function tableOf(folder: string): StockTable {
  const facts = JSON.parse(gunzipSync(readFileSync(join(folder, 'facts.json.gz'))).toString()) as Facts;
  const file = (path: string): TextFile => ({
    path,
    text: readFileSync(join(folder, path), 'utf8'),
    warn: () => undefined,
  });
  const attributes = Object.entries(facts.attributes).filter(([, members]) => members.length > 0);
  const names = ['', ...facts.types, ...attributes.map(([name]) => name).sort()];
  const values = new Map(names.map((name, value) => [name, value]));
  const valueOf = (name: string): number => values.get(facts.aliases[name] ?? name) ?? 0;

  function row(key: string, context: string, className?: string): StockTable['files'][number] {
    const type = valueOf(/^u:object_r:(\w+):s0$/.exec(context)?.[1] ?? '') || context;
    return className ? [key, type, className] : [key, type];
  }
  const labels = (name: string): StockTable['files'] =>
    readLabelEntries(file(name)).map(({ key, context, className }) => row(key, context, className));

  const written = facts.constraints.map(({ postfix }) =>
    JSON.stringify(postfix.map((token) => (typeof token === 'string' ? token : token.map(valueOf)))),
  );
  const expressions = unique(written);
  const allowed = facts.allow.filter(([source, target]) => valueOf(source) && valueOf(target));
  const classes = [...groupBy(allowed, (rule) => rule[2])].map(([name, rules]) => {
    const permissions = unique(rules.flatMap((rule) => rule[3]));
    const maskOf = (some: string[]): number =>
      permissions.reduce((mask, each, bit) => (some.includes(each) ? mask | (1 << bit) : mask), 0);
    const alike = groupBy(rules, ([source, , , some]) => `${valueOf(source)},${maskOf(some)}`);
    const entry = {
      permissions: permissions.join(' '),
      constraints: facts.constraints.flatMap((each, index) =>
        each.class === name ? [[maskOf(each.perms), expressions.indexOf(written[index] ?? '')]] : [],
      ),
      allow: [...alike].map(([key, some]) => [...key.split(',').map(Number), ...some.map((rule) => valueOf(rule[1]))]),
    };
    return [name, entry as StockTable['classes'][string]] as const;
  });
  return {
    names: names.join(' '),
    aliases: Object.fromEntries(Object.keys(facts.aliases).map((alias) => [alias, valueOf(alias)])),
    attributes: attributes.map(([name, members]) => [valueOf(name), ...members.map(valueOf)]),
    expressions: expressions.map((text) => JSON.parse(text) as StockTable['expressions'][number]),
    classes: Object.fromEntries(classes),
    genfs: Object.fromEntries(
      [...groupBy(facts.genfs, ([filesystem]) => filesystem)].map(([filesystem, rows]) => [
        filesystem,
        rows.map(([, path, context]) => row(path, context)),
      ]),
    ),
    files: labels('file_contexts'),
    services: labels('service_contexts'),
    seapp: readSeappEntries(file('seapp_contexts')).map(({ text }) => text),
  };
}

const [root] = process.argv.slice(2);
if (!root) throw new Error('Name the directory that holds api-NN/: npm run policy-tables -- DIRECTORY');
for (const folder of readdirSync(root).filter((name) => name.startsWith('api-'))) {
  const lines = Object.entries(tableOf(join(root, folder))).map(([key, value]) => `"${key}":${JSON.stringify(value)}`);
  writeFileSync(`src/platform/selinux/tables/policy-${folder.slice(4)}.json`, `{\n${lines.join(',\n')}\n}\n`);
}
