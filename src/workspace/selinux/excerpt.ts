// A policy is far too large for a link, which keeps what was asked of it instead.

import * as v from 'valibot';
import { readJson } from '../../base/readJson';
import { EXCERPT_START } from '../../formats/selinux/recognise';
import type { Selinux } from '../../simulation/selinux/selinux';

const text = v.string();
const flag = v.optional(v.boolean());
const REASON = v.object({ text });
const LABELS = v.record(text, v.nullable(v.object({ context: text, reason: REASON, isStock: flag })));
const ACCESS = v.union([
  v.picklist(['invalid scontext', 'invalid tcontext', 'unknown class', 'unknown permission', 'beyond']),
  v.object({
    isAllowed: v.boolean(),
    by: v.optional(v.picklist(['constraint', 'role', 'bounds', 'ioctl'])),
    rule: v.optional(text),
    constraint: v.optional(text),
    isSilent: flag,
    isPermissive: flag,
  }),
]);

/** For each kind of question, the answers by the question's JSON. Sources are dropped, with the files that they name. */
const EXCERPT = v.object({
  version: v.literal(1),
  answers: v.partial(
    v.object({
      access: v.record(text, v.object({ access: ACCESS, origin: text, isStock: flag })),
      fileLabel: LABELS,
      genfsLabel: LABELS,
      serviceLabel: LABELS,
      appLabel: LABELS,
      signerTag: v.record(text, v.nullable(v.object({ tag: text, reason: REASON }))),
      registrars: v.record(text, v.array(text)),
    }),
  ),
});

type Answers = Partial<Record<keyof Selinux, Record<string, unknown>>>;

function intercepted(
  selinux: Selinux,
  answer: (name: keyof Selinux, key: string, ask: () => unknown) => unknown,
): Selinux {
  const methods = Object.entries(selinux) as [keyof Selinux, (...parameters: unknown[]) => unknown][];
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  return Object.fromEntries(
    methods.map(([name, method]) => [
      name,
      (...parameters: unknown[]) => answer(name, JSON.stringify(parameters, sorted), () => method(...parameters)),
    ]),
  ) as unknown as Selinux;
}

/** The text of an excerpt that answers all that `use` asks. */
export function recordExcerpt(selinux: Selinux, api: number, use: (selinux: Selinux) => void): string {
  const answers: Answers = {};
  use(intercepted(selinux, (name, key, ask) => ((answers[name] ??= {})[key] = ask())));
  const json = JSON.stringify(answers, (key, value: unknown) => (key === 'source' ? undefined : value));
  return `${EXCERPT_START},"version":1,"api":${api},"answers":${json}}\n`;
}

/** What the excerpt does not hold is asked of `stock`, whose answers say that they are stock Android's. */
export function playBack(excerpt: string, stock: Selinux): Selinux {
  const read = readJson(excerpt, EXCERPT);
  const answers: Answers = 'value' in read ? read.value.answers : {};
  return intercepted(stock, (name, key, ask) => (answers[name]?.[key] === undefined ? ask() : answers[name][key]));
}
