import { readJson, type JsonResult } from '../../base/readJson';
import { listed } from '../../base/words';
import { SCENARIO_SCHEMA, type Directive, type Op, type Scenario } from './scenario';

/** Reads a scenario, and checks that every name in it refers to something. */
export function readScenario(text: string): JsonResult<Scenario> {
  const result = readJson(text, SCENARIO_SCHEMA);
  const [fault] = 'value' in result ? faultsOf(result.value) : [];
  return fault ? { cause: fault } : result;
}

function* faultsOf({ processes, story, interventions = [], policy = [], userSpace }: Scenario): Generator<string> {
  const objects = processes.flatMap((process) => process.objects ?? []);

  function* known(path: string, kind: string, name: string, among: { name: string }[]): Generator<string> {
    const names = among.map((each) => each.name);
    if (!names.includes(name))
      yield `${path}: there is no ${kind} "${name}". ${names.length ? `Use ${listed(names, 'or', 8)}.` : 'Add one.'}`;
  }
  function* checkOps(path: string, ops: Op[] = []): Generator<string> {
    for (const [index, op] of ops.entries()) {
      const here = `${path}.ops[${index}]`;
      if ('ops' in op) yield* checkOps(here, op.ops);
      if ('object' in op) yield* known(here, 'object', op.object, objects);
      if (op.op !== 'call') continue;
      yield* known(here, 'method', op.method, objects.find(({ name }) => name === op.object)?.methods ?? []);
      for (const passed of op.pass ?? []) yield* known(here, 'object', passed, objects);
    }
  }
  function* checkDirective(path: string, directive: Directive): Generator<string> {
    if ('process' in directive) yield* known(path, 'process', directive.process, processes);
    if ('object' in directive) yield* known(path, 'object', directive.object, objects);
    if ('ops' in directive) yield* checkOps(path, directive.ops);
    if (directive.do === 'freeze' && userSpace === 'android-9')
      yield `${path}: Android 9 has no freezer. Set userSpace to "android-15".`;
  }

  for (const [kind, named] of [
    ['processes', processes],
    ['objects', objects],
  ] as const) {
    const repeat = named.find(({ name }, index) => named.findIndex((other) => other.name === name) < index);
    if (repeat) yield `Two ${kind} are named "${repeat.name}". Give each its own name.`;
  }
  for (const [p, process] of processes.entries()) {
    if (process.kind === 'servicemanager' && process.objects?.length)
      yield `processes[${p}]: servicemanager holds no objects of its own. Move them to another process.`;
    for (const [o, object] of (process.objects ?? []).entries()) {
      for (const [m, method] of object.methods.entries())
        yield* checkOps(`processes[${p}].objects[${o}].methods[${m}]`, method.ops);
    }
  }
  for (const [index, { check, from, to }] of policy.entries()) {
    yield* known(`policy[${index}]`, 'process', from, processes);
    if (check === 'find' || check === 'add') yield* known(`policy[${index}]`, 'object', to, objects);
    else yield* known(`policy[${index}]`, 'process', to, processes);
  }
  for (const [index, directive] of story.entries()) yield* checkDirective(`story[${index}]`, directive);
  for (const [index, { directive }] of interventions.entries())
    yield* checkDirective(`interventions[${index}].directive`, directive);
}
