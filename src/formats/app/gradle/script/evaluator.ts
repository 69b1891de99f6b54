import { Doubts } from './doubts';
import type { Host } from './host';
import { builtInMethod } from './methods';
import type { Argument, Call, ClassNode, Node, Parameter } from './syntax';
import { bounded, Closure, Named, operate, textOf, truthOf, UNKNOWN, type Scope, type Value } from './values';

// Follows a script's own arithmetic on names and texts, and tells a host what the script says to Gradle.
// Nothing is run: there is no file, process or network here, and every loop is bounded.

const MOST_STEPS = 400_000;
const DEEPEST = 250;
interface Arguments {
  args: Value[];
  named: Map<string, Value>;
}

export abstract class Evaluator {
  readonly doubts = new Doubts();
  /** The blocks of Gradle's that are open. */
  protected path: string[] = [];
  private steps = 0;
  private depth = 0;
  protected readonly active = new Set<Node>();
  private returned: { value: Value } | undefined;

  constructor(protected readonly host: Host) {}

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

  protected within(path: string[], work: () => Value): Value {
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

  protected value(node: Node, scope: Scope): Value {
    if (++this.steps > MOST_STEPS || this.depth > DEEPEST) return UNKNOWN;
    this.depth++;
    const value = this.valueByKind(node, scope);
    this.depth--;
    return value;
  }

  protected settled(node: Node, scope: Scope): Value {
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

  protected holderOf(name: string, scope: Scope | undefined): Map<string, Value> | undefined {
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

  protected argumentsOf(written: Argument[], scope: Scope): Arguments {
    const all: Arguments = { args: [], named: new Map() };
    for (const { name, value } of written) {
      if (name === undefined) all.args.push(this.settled(value, scope));
      else all.named.set(name, this.settled(value, scope));
    }
    return all;
  }

  protected abstract call(node: Call, scope: Scope): Value;
}
