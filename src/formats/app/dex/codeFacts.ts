import * as v from 'valibot';

const callers = v.array(v.tuple([v.string(), v.array(v.string())]));

/** What an APK's code refers to. Links and saved work store this in place of the code, so it may only gain optional fields. */
export const CODE_FACTS_SCHEMA = v.object({
  classes: v.number(),
  /** The sum of each DEX file's table. */
  methodRefs: v.number(),
  /** By the first class of the framework that a call leads to, since what it resolves to differs by release. */
  calls: callers,
  /** Intent actions, URIs, permissions, and providers' classes and fields. One that no method loads has no callers. */
  names: callers,
  hasNativeCode: v.boolean(),
  loadsCode: v.boolean(),
  /** Why some of the code was not read. */
  faults: v.array(v.string()),
});

export type CodeFacts = v.InferOutput<typeof CODE_FACTS_SCHEMA>;
