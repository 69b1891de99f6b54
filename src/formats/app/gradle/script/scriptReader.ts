import type { Source } from '../../../../base/source';
import { Doubts, type Certainty } from './doubts';
import { builtInFunction, builtInMethod } from './methods';
import type { Argument, Call, ClassNode, Node, Parameter } from './syntax';
import { bounded, Closure, Named, operate, textOf, truthOf, UNKNOWN, type Scope, type Value } from './values';

// Follows a script's own arithmetic on names and texts, and tells a host what the script says to Gradle.
// Nothing is run: there is no file, process or network here, and every loop is bounded.

/** A call or an assignment that is addressed to Gradle. */
export interface Statement {
  /** The blocks that it stands in, then its own names: `android`, `defaultConfig`, `targetSdk`. */
  path: string[];
  args: Value[];
  named: Map<string, Value>;
  isAssignment: boolean;
  source: Source;
  certainty: Certainty;
}

export interface Host {
  /** What the build's own plug-ins declare under a name. */
  declared(name: string): Value[];
  /** The value at the end of these names, or a name that is final, such as a catalogue's. */
  read(path: string[], isFinal: boolean): Value | undefined;
  /** Undefined leaves it to the reader to enter the statement's block. */
  hear(statement: Statement): Value | undefined;
}

const MOST_STEPS = 400_000;
const DEEPEST = 250;
/** These name the thing in a container that their first argument gives. */
const SELECTORS = /^(create|register|named|getByName|maybeCreate|findByName|get|getAt)$/;
const TRANSPARENT = /^(apply|run|with|let|also|configure|get|getOrNull|asProvider)$/;
const FOR_ALL = /^(all|each|forEach|configureEach|whenObjectAdded|eachDir|eachFile)$/;

interface Arguments {
  args: Value[];
  named: Map<string, Value>;
}

export class ScriptReader {
  readonly doubts = new Doubts();
  /** The blocks of Gradle's that are open. */
  private path: string[] = [];
  private steps = 0;
  private depth = 0;
  private readonly active = new Set<Node>();
  private returned: { value: Value } | undefined;

  constructor(private readonly host: Host) {}

  /** Reads a whole file, or a block that was put off, from the top of the project. */
  readTop(work: Closure): void {
    this.within([], () => this.invoke(work, [new Named(['project'])]));
  }

  invoke(closure: Closure, args: Value[], named = new Map<string, Value>(), self?: Value): Value {
    const { node, scope: parent } = closure;
    if (this.active.has(node)) return UNKNOWN;
    const scope: Scope = { variables: new Map(self === undefined ? [] : [['this', self]]), parent, file: parent.file };
    this.bind(node.parameters, { args, named }, scope);
    this.active.add(node);
    const last = this.block(node.body, scope);
    this.active.delete(node);
    const { value } = this.returned ?? { value: last };
    this.returned = undefined;
    return value;
  }

  /** The members of an object, a class or an enum. */
  members({ body, entries, parameters }: ClassNode, parent: Scope): Map<string, Value> {
    const scope: Scope = { variables: new Map(), parent, file: parent.file };
    const all = entries.map(({ name, args }) => {
      const entry: Scope = { ...scope, variables: new Map([['name', name]]) };
      this.bind(parameters, this.argumentsOf(args, parent), entry);
      scope.variables.set(name, entry.variables);
      return entry.variables;
    });
    if (all.length > 0) scope.variables.set('entries', all).set('values', all);
    this.block(
      body.filter(({ kind }) => kind !== 'call'),
      scope,
    );
    return scope.variables;
  }

  private bind(parameters: Parameter[], { args, named }: Arguments, scope: Scope): void {
    const block = args.at(-1) instanceof Closure && args.length < parameters.length ? args.at(-1) : undefined;
    const placed = block ? args.slice(0, -1) : args;
    for (const [index, { name, fallback }] of parameters.entries()) {
      const given = named.has(name)
        ? named.get(name)
        : index === parameters.length - 1 && block
          ? block
          : placed[index];
      scope.variables.set(name, given !== undefined ? given : fallback ? this.value(fallback, scope) : UNKNOWN);
    }
  }

  private within(path: string[], work: () => Value): Value {
    const outer = this.path;
    this.path = path.slice(-40);
    const result = work();
    this.path = outer;
    return result;
  }

  private block(nodes: Node[], scope: Scope): Value {
    const isHoisted = (node: Node): boolean => node.kind === 'class' || (node.kind === 'function' && !!node.name);
    let last: Value = null;
    for (const node of [...nodes.filter(isHoisted), ...nodes.filter((each) => !isHoisted(each))]) {
      if (this.returned) break;
      last = this.value(node, scope);
    }
    return last;
  }

  private value(node: Node, scope: Scope): Value {
    if (++this.steps > MOST_STEPS || this.depth > DEEPEST) return UNKNOWN;
    this.depth++;
    const value = this.valueByKind(node, scope);
    this.depth--;
    return value;
  }

  private settled(node: Node, scope: Scope): Value {
    const value = this.value(node, scope);
    return value instanceof Named ? (this.host.read(value.path, true) ?? value) : value;
  }

  private valueByKind(node: Node, scope: Scope): Value {
    switch (node.kind) {
      case 'unknown':
        return UNKNOWN;
      case 'literal':
        return node.value;
      case 'template': {
        const texts = node.parts.map((part) => textOf(this.settled(part, scope)));
        // A library is still known by its name when its version is not.
        if (texts.includes(undefined)) return /^[\w.-]+:[\w.-]+:/.exec(texts[0] ?? '')?.[0] ?? UNKNOWN;
        return bounded(texts.join(''));
      }
      case 'name':
        return this.lookUp(node.name, scope);
      case 'member':
        return this.member(this.value(node.of, scope), node.name);
      case 'collection': {
        const { args, named } = this.argumentsOf(node.items, scope);
        return node.isMap ? named : args;
      }
      case 'binary':
        return this.binary(node.operator, node.left, node.right, scope);
      case 'if':
        return this.branch(node.condition, node.then, node.otherwise, scope);
      case 'declare': {
        const [value, certainty] = this.doubts.weigh(() => this.value(node.value, scope));
        scope.variables.delete(node.name);
        this.doubts.write(scope.variables, node.name, value, certainty);
        return null;
      }
      case 'assign':
        return this.assign(node, scope);
      case 'return':
        return (this.returned = { value: this.value(node.value, scope) }).value;
      case 'function': {
        const closure = new Closure(node, scope);
        if (node.name) scope.variables.set(node.name, closure);
        return closure;
      }
      case 'class': {
        const members = this.members(node, scope);
        scope.variables.set(node.name, members);
        return members;
      }
      case 'call':
        return this.call(node, scope);
    }
  }

  private holderOf(name: string, scope: Scope | undefined): Map<string, Value> | undefined {
    return !scope || scope.variables.has(name) ? scope?.variables : this.holderOf(name, scope.parent);
  }

  private got(value: Value, self?: Value): Value {
    return value instanceof Closure && value.node.isGetter ? this.invoke(value, [], undefined, self) : value;
  }

  private lookUp(name: string, scope: Scope): Value {
    const holder = this.holderOf(name, scope);
    if (holder) return this.got(this.doubts.read(holder, name) ?? null);
    return name === 'this' || name === 'delegate' ? new Named(this.path) : this.member(new Named([]), name, true);
  }

  private member(of: Value, name: string, isBare = false): Value {
    if (of instanceof Map && of.has(name)) return this.got(this.doubts.read(of, name) ?? null);
    if (!(of instanceof Named)) return builtInMethod(of, name, [], () => UNKNOWN) ?? UNKNOWN;
    const path = [...of.path, name];
    const known = of === UNKNOWN ? UNKNOWN : this.host.read(path, false);
    if (known !== undefined) return known;
    const declared = this.host
      .declared(name)
      .find((each) => (each instanceof Closure ? each.node.isGetter : isBare || /^[A-Z]/.test(name)));
    const value = declared === undefined ? UNKNOWN : this.got(declared, of);
    return value instanceof Named ? new Named(path) : value;
  }

  private binary(operator: string, leftNode: Node, rightNode: Node, scope: Scope): Value {
    const left = this.settled(leftNode, scope);
    const truth = truthOf(left);
    if (operator === '?:') {
      if (truth === undefined) return this.doubts.guess(this.fallback(rightNode, scope));
      return left === null || left === '' ? this.settled(rightNode, scope) : left;
    }
    if (operator !== '&&' && operator !== '||') return operate(operator, left, this.settled(rightNode, scope));
    const decisive = operator === '||';
    if (truth === decisive) return decisive;
    const other = truthOf(this.settled(rightNode, scope));
    return other === decisive ? decisive : truth === undefined || other === undefined ? UNKNOWN : other;
  }

  /** A `return` that only may be reached does not end the reading. */
  private fallback(node: Node | Node[], scope: Scope): Value {
    const value = this.doubts.under('maybe', () => this.block([node].flat(), scope));
    if (this.returned) this.doubts.guess((this.returned = undefined));
    return value;
  }

  private branch(condition: Node, then: Node[], otherwise: Node[], scope: Scope): Value {
    const [truth, certainty] = this.doubts.weigh(() => truthOf(this.settled(condition, scope)));
    if (truth !== undefined) return this.doubts.under(certainty, () => this.block(truth ? then : otherwise, scope));
    const [first, second] = [this.fallback(then, scope), this.fallback(otherwise, scope)];
    return typeof first === 'boolean'
      ? UNKNOWN
      : this.doubts.guess(second instanceof Named || second === null ? first : second);
  }

  private assign({ target, value: written, adds, line }: Extract<Node, { kind: 'assign' }>, scope: Scope): Value {
    const [value, certainty] = this.doubts.weigh(() => this.settled(written, scope));
    const key = target.kind === 'call' && target.args[0] ? textOf(this.value(target.args[0].value, scope)) : undefined;
    const name = key ?? (target.kind === 'name' || target.kind === 'member' ? target.name : undefined);
    if (name === undefined) return value;
    const owner =
      'of' in target && target.of ? this.value(target.of, scope) : (this.holderOf(name, scope) ?? new Named([]));
    if (owner instanceof Map)
      this.doubts.write(owner, name, adds ? operate('+', owner.get(name) ?? null, value) : value, certainty);
    else if (owner instanceof Named && owner !== UNKNOWN) {
      const path = [...this.path, ...owner.path, name];
      this.host.hear({
        path,
        args: [value],
        named: new Map(),
        isAssignment: !adds,
        source: { file: scope.file, line },
        certainty,
      });
    }
    return value;
  }

  private argumentsOf(written: Argument[], scope: Scope): Arguments {
    const all: Arguments = { args: [], named: new Map() };
    for (const { name, value } of written) {
      if (name === undefined) all.args.push(this.settled(value, scope));
      else all.named.set(name, this.settled(value, scope));
    }
    return all;
  }

  private call({ of, name, args: written, line }: Call, scope: Scope): Value {
    const [first] = written;
    // A plug-in that is named with "apply false" is only put on the class path.
    if (name === 'apply' && first?.value.kind === 'literal' && typeof first.value.value === 'boolean')
      return first.value.value && of ? this.value(of, scope) : null;
    const receiver = of ? this.settled(of, scope) : new Named([]);
    const [{ args, named }, certainty] = this.doubts.weigh(() => this.argumentsOf(written, scope));
    const own = of ? (receiver instanceof Map ? receiver.get(name) : undefined) : this.holderOf(name, scope)?.get(name);
    const routines = [own, ...(own instanceof Closure ? [] : this.host.declared(name))].filter(
      (each): each is Closure => each instanceof Closure && !each.node.isGetter && !this.active.has(each.node),
    );
    const routine =
      routines.find(({ node }) => node.parameters.length === written.length) ??
      routines.find(({ node }) => node.parameters.length >= written.length) ??
      (own instanceof Closure ? own : undefined);
    const path = receiver instanceof Named ? [...this.path, ...receiver.path] : this.path;
    if (routine)
      return this.doubts.under(certainty, () =>
        this.within(path, () => this.invoke(routine, args, named, of && receiver)),
      );
    if (own !== undefined && of) return own;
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
    const answer = builtInFunction(name, args) ?? (receiver === UNKNOWN ? undefined : this.host.hear(statement));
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
    const result = this.doubts.under(isOpen ? 'maybe' : 'sure', () => this.within(inner, enter));
    return /^(run|let|with|provider)$/.test(name) ? result : new Named(inner);
  }
}
