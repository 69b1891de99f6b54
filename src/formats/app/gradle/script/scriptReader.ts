import { Evaluator } from './evaluator';
import type { Statement } from './host';
import { builtInFunction, builtInMethod } from './methods';
import type { Call } from './syntax';
import { Closure, Named, routineFor, textOf, UNKNOWN, type Scope, type Value } from './values';

/** These name the thing in a container that their first argument gives. */
const SELECTORS = /^(create|register|named|getByName|maybeCreate|findByName|get|getAt)$/;
const CONTAINERS = /^(productFlavors|buildTypes|sourceSets)$/;
/** Their blocks are for some of the variants, and which is not followed. */
const FOR_VARIANTS = /^(on|before)Variants$/;
const TRANSPARENT = /^(apply|run|with|let|also|configure|get|getOrNull|asProvider)$/;
const FOR_ALL = /^(all|each|forEach|configureEach|whenObjectAdded|eachDir|eachFile)$/;

/** A build often declares its own way to reach one of these. It leads where Gradle's does. */
const OF_GRADLE =
  /^(android|plugins|dependencies|defaultConfig|buildTypes|productFlavors|sourceSets|kotlin|apply|add|id|alias|project|api|implementation|\w+Implementation)$/;

/** Sends each call to the script's own function, to a known method, or to the host that stands for Gradle. */
export class ScriptReader extends Evaluator {
  protected call({ of, name, args: written, line }: Call, scope: Scope): Value {
    const [first] = written;
    // A plug-in that is named with "apply false" is only put on the class path.
    if (name === 'apply' && first?.value.kind === 'literal' && typeof first.value.value === 'boolean')
      return first.value.value && of ? this.value(of, scope) : null;
    const receiver = of ? this.settled(of, scope) : new Named([]);
    const [{ args, named }, certainty] = this.doubts.weigh(() => this.argumentsOf(written, scope));
    const own = of ? (receiver instanceof Map ? receiver.get(name) : undefined) : this.holderOf(name, scope)?.get(name);
    const isGradles = OF_GRADLE.test(name) && (written.length === 1 || !(args.at(-1) instanceof Closure));
    const routine = routineFor(
      own instanceof Closure ? [own] : isGradles ? [] : this.host.declared(name),
      written.length,
      this.active,
    );
    const path = receiver instanceof Named ? [...this.path, ...receiver.path] : this.path;
    if (routine)
      return this.doubts.under(certainty, () =>
        this.within(path, () => this.invoke(routine, args, named, of && receiver)),
      );
    // An instance of one of the build's own classes is taken for the class.
    const made = of ? own : this.host.declared(name).find((each) => each instanceof Map);
    if (made !== undefined) return made;
    const statement = {
      path: [...path, name],
      args,
      named,
      isAssignment: false,
      source: { file: scope.file, line },
      certainty,
    };
    return receiver instanceof Named
      ? this.callGradle(receiver, name, statement)
      : this.callKnown(receiver, name, statement);
  }

  private callKnown(receiver: Value, name: string, statement: Statement): Value {
    const { args, certainty } = statement;
    const [first, second = null] = args;
    const key = textOf(first);
    if (receiver instanceof Map && key !== undefined) {
      if (/^(get|getProperty|getOrDefault|getValue)$/.test(name))
        return this.doubts.read(receiver, key) ?? this.doubts.guess(second);
      if (name === 'containsKey') return receiver.has(key);
      if (/^(put|set|setProperty)$/.test(name)) this.doubts.write(receiver, key, second, certainty);
    }
    if (first instanceof Closure && (name === 'apply' || name === 'also')) {
      const load = (): Value => this.invoke(first, [receiver], undefined, receiver);
      this.within([...this.path, 'value'], load);
      return receiver;
    }
    const result = builtInMethod(receiver, name, args, (closure, items) => this.invoke(closure, items));
    if (result !== undefined) return result;
    return this.host.hear({ ...statement, path: ['value', name], args: [receiver, ...args] }) ?? UNKNOWN;
  }

  private callGradle(receiver: Named, name: string, statement: Statement): Value {
    const { args, path } = statement;
    const [first = null] = args;
    const block = args.findLast((arg) => arg instanceof Closure);
    if (/^(getOrElse|orElse|getOrDefault)$/.test(name)) return this.doubts.guess(args.at(-1) ?? UNKNOWN);
    // `release(36)` is a level, but `release { … }` is a build type, and a flavour may be called anything.
    const isMember = first === block && (name === 'release' || CONTAINERS.test(path.at(-2) ?? ''));
    const answer = isMember
      ? undefined
      : (builtInFunction(name, args) ?? (receiver === UNKNOWN ? undefined : this.host.hear(statement)));
    if (answer !== undefined) return answer;
    const isSelector = SELECTORS.test(name) && args.length > 0 && first !== block;
    const step = isSelector
      ? [textOf(first) ?? '*']
      : FOR_ALL.test(name)
        ? ['*']
        : TRANSPARENT.test(name)
          ? []
          : [name];
    const subject = /^(with|configure)$/.test(name) && first instanceof Named ? first.path : [];
    const inner = [...path.slice(0, -1), ...subject, ...step];
    // As `create("free")` does, naming a thing makes it.
    if (block || isSelector) this.host.hear({ ...statement, path: [...inner, ''], args: [] });
    if (!block) return receiver === UNKNOWN ? UNKNOWN : new Named([...receiver.path, ...step]);
    const isOpen = receiver === UNKNOWN || step[0] === '*';
    const enter = (): Value =>
      this.invoke(block, [isOpen ? new Named(['*']) : new Named(inner)], undefined, new Named(inner));
    const result = this.doubts.under(isOpen || FOR_VARIANTS.test(name) ? 'maybe' : 'sure', () =>
      this.within(inner, enter),
    );
    return /^(run|let|with|provider)$/.test(name) ? result : new Named(inner);
  }
}
