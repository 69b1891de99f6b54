import * as v from 'valibot';

export const SCENARIO_FORMAT = 'sandglass-binder-scenario';
export const SCENARIO_VERSION = 1;

const between = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const name = v.pipe(v.string(), v.nonEmpty(), v.maxLength(127));
const sentence = v.pipe(v.string(), v.maxLength(500));
const size = between(0, 64 * 1024 * 1024);

/** What a thread can do, at the level of Java code. */
export type Op =
  | { op: 'addService' | 'getService' | 'linkToDeath'; object: string }
  | { op: 'call'; object: string; method: string; oneWay?: boolean; bytes?: number; pass?: string[] }
  | {
      op: 'enforcePermission';
      permission: string;
      tag?: string;
      refusal?: string;
      alternatives?: string[];
      instead?: string;
    }
  | { op: 'wait'; gate: string }
  | { op: 'keepParcel' | 'cacheServices' }
  | { op: 'synchronized'; lock: string; ops: Op[] }
  | { op: 'clearCallingIdentity'; ops: Op[] }
  | { op: 'repeat'; times: number; ops: Op[] };

const ops: v.GenericSchema<Op[]> = v.array(v.lazy(() => op));
const op: v.GenericSchema<Op> = v.variant('op', [
  v.strictObject({ op: v.picklist(['addService', 'getService', 'linkToDeath']), object: name }),
  v.strictObject({
    op: v.literal('call'),
    object: name,
    method: name,
    oneWay: v.optional(v.boolean()),
    bytes: v.optional(size),
    pass: v.optional(v.array(name)),
  }),
  v.strictObject({
    op: v.literal('enforcePermission'),
    permission: name,
    tag: v.optional(name),
    refusal: v.optional(sentence),
    /** Other permissions that pass the check. */
    alternatives: v.optional(v.array(name)),
    /** What a refusal comes to, where it is no exception. */
    instead: v.optional(sentence),
  }),
  v.strictObject({ op: v.literal('wait'), gate: name }),
  v.strictObject({ op: v.picklist(['keepParcel', 'cacheServices']) }),
  v.strictObject({ op: v.literal('synchronized'), lock: name, ops }),
  v.strictObject({ op: v.literal('clearCallingIdentity'), ops }),
  v.strictObject({ op: v.literal('repeat'), times: between(0, 1_000_000), ops }),
]);

const method = v.strictObject({
  name,
  /** Default: its place in the list, from 1, as AIDL numbers methods. */
  code: v.optional(between(1, 0x00ffffff)),
  ops: v.optional(ops),
  replyBytes: v.optional(size),
  /** An object that the reply carries. */
  returns: v.optional(name),
});

const object = v.strictObject({ name, interface: name, methods: v.array(method) });

const process = v.strictObject({
  name,
  kind: v.picklist(['servicemanager', 'system_server', 'app', 'daemon']),
  uid: between(0, 2 ** 31 - 1),
  permissions: v.optional(v.array(name)),
  /** Takes its name, uid, groups and grants from the package that is chosen in the workspace, if there is one. */
  fromWorkspace: v.optional(v.boolean()),
  maxThreads: v.optional(between(0, 64)),
  threadPool: v.optional(v.boolean()),
  fault: v.optional(v.picklist(['version', 'mmap'])),
  objects: v.optional(v.array(object)),
});

const directive = v.variant('do', [
  v.strictObject({ do: v.literal('chapter'), title: name, afterVerdict: v.optional(v.boolean()) }),
  v.strictObject({ do: v.picklist(['start', 'kill', 'freeze', 'unfreeze']), process: name }),
  v.strictObject({ do: v.literal('run'), process: name, thread: v.optional(name), ops }),
  v.strictObject({ do: v.literal('setMaxThreads'), process: name, max: between(0, 64) }),
  v.strictObject({ do: v.picklist(['hold', 'release']), object: name }),
  v.strictObject({ do: v.literal('open'), gate: name }),
]);

/** What SELinux answers at one of binder's gates. */
const decision = v.strictObject({
  check: v.picklist(['find', 'add', 'call', 'transfer']),
  /** The process that asks. */
  from: name,
  /** A service's name for `find` and `add`, and the receiving process for `call` and `transfer`. */
  to: name,
  allowed: v.boolean(),
  /** Contexts, as a denial prints them. A refused service with no `target` has no label. */
  source: v.optional(sentence),
  target: v.optional(sentence),
});

export const INTERVENTION_SCHEMA = v.strictObject({ afterStep: between(0, 2 ** 31 - 1), directive });

/** docs/binder.md describes the format. */
export const SCENARIO_SCHEMA = v.strictObject({
  format: v.literal(SCENARIO_FORMAT),
  version: v.literal(SCENARIO_VERSION, `This Sandglass reads scenarios of version ${SCENARIO_VERSION} only`),
  title: name,
  userSpace: v.picklist(['android-9', 'android-15']),
  processes: v.pipe(v.array(process), v.minLength(1), v.maxLength(12)),
  /** A gate that is not listed lets everything pass, and is not shown. */
  policy: v.optional(v.array(decision)),
  /** Each directive starts when every thread has come to rest. */
  story: v.array(directive),
  /** Each cuts in after that many steps, as soon as the running thread is out of the driver. */
  interventions: v.optional(v.array(INTERVENTION_SCHEMA)),
});

export type Scenario = v.InferOutput<typeof SCENARIO_SCHEMA>;
export type Directive = v.InferOutput<typeof directive>;
export type Decision = v.InferOutput<typeof decision>;
export type ProcessSpec = v.InferOutput<typeof process>;
export type ObjectSpec = v.InferOutput<typeof object>;
export type MethodSpec = v.InferOutput<typeof method>;

export type Intervention = NonNullable<Scenario['interventions']>[number];
