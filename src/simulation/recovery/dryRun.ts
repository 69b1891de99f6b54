import { ownValue } from '../../base/collections';
import { lineFinder } from '../../base/source';
import { partsOf, type Expression } from '../../formats/update/edify';
import { DEVICE_FUNCTIONS } from './deviceFunctions';
import { FILE_FUNCTIONS } from './fileFunctions';
import { Abort, Reboot, Recovery, UNKNOWN, type PackageContents, type Value } from './recovery';

export interface DryRun {
  outcome: 'completed' | 'aborted';
  message: string;
  recovery: Recovery;
}

const FUNCTIONS = { ...FILE_FUNCTIONS, ...DEVICE_FUNCTIONS };
export const STOCK_FUNCTIONS = [...Object.keys(FUNCTIONS), 'assert', 'ifelse'];
const OLD_FUNCTIONS = ['set_perm', 'set_perm_recursive', 'retouch_binaries'];

const aborts = (expression: Expression | undefined): boolean =>
  expression !== undefined && [...partsOf(expression)].some((part) => part.kind === 'call' && part.name === 'abort');
const asTruth = (isTrue: boolean): string => (isTrue ? 't' : '');

/** Runs a script against a model of the device. Nothing from the package is executed. */
export async function dryRun(
  script: Expression,
  text: string,
  contents: PackageContents | undefined,
  property: Recovery['property'],
): Promise<DryRun> {
  const isOld = [...partsOf(script)].some((part) => part.kind === 'call' && OLD_FUNCTIONS.includes(part.name));
  const recovery = new Recovery(contents, property, isOld);
  const lineOf = lineFinder(text);

  function enter({ start, end }: Expression, name: string): void {
    recovery.place = { line: lineOf(start), endLine: lineOf(Math.max(start, end - 1)), name };
    recovery.tree.line = recovery.place.line;
  }
  function asText(value: Value): string {
    if (typeof value === 'object') throw new Abort('expecting string, got value type 2');
    return value === UNKNOWN ? '(not known)' : value;
  }
  /** `hope` is the truth that lets the script go on, which a value that is not known is given. */
  async function test(expression: Expression, hope: boolean): Promise<boolean> {
    const value = await evaluate(expression, hope);
    return value === UNKNOWN ? hope : asText(value) !== '';
  }
  async function branch([condition, yes, no]: Expression[], hope: boolean): Promise<Value> {
    const chosen = condition && (await test(condition, !aborts(yes) || aborts(no))) ? yes : no;
    return chosen ? evaluate(chosen, hope) : '';
  }
  async function evaluateAll(operands: Expression[], hope = true): Promise<Value[]> {
    const values: Value[] = [];
    for (const operand of operands) values.push(await evaluate(operand, hope));
    return values;
  }

  async function call(expression: Expression & { kind: 'call' }, hope: boolean): Promise<Value> {
    const { name, operands } = expression;
    const known = ownValue(FUNCTIONS, name);
    const [fewest, most] = name === 'ifelse' ? [2, 3] : (known?.takes ?? [0, Infinity]);
    enter(expression, name);
    if (operands.length < fewest || operands.length > most)
      throw new Abort(
        `${name}() expects ${fewest === most ? fewest : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`} args, got ${operands.length}`,
      );
    if (name === 'ifelse') return branch(operands, hope);
    if (name === 'assert') {
      for (const operand of operands) {
        const isTrue = await test(operand, true);
        enter(operand, name);
        if (!isTrue) throw new Abort(`assert failed: ${text.slice(operand.start, operand.end)}`);
      }
      enter(expression, name);
      if (recovery.steps.at(-1)?.line !== recovery.place.line) recovery.step('The assertion holds.');
      return '';
    }
    const values = await evaluateAll(operands);
    enter(expression, name);
    if (known) return known.run(recovery, () => values.map(asText), values);
    recovery.step(`${name} is no stock function. The package's own updater must have it.`, 'assumed');
    return UNKNOWN;
  }

  async function evaluate(expression: Expression, hope: boolean): Promise<Value> {
    if (expression.kind === 'string') return expression.value;
    const { operands } = expression;
    switch (expression.kind) {
      case 'call':
        return call(expression, hope);
      case ';':
        return (await evaluateAll(operands, hope)).at(-1) ?? '';
      case 'if':
        return branch(operands, hope);
      case '!':
        return asTruth(operands[0] !== undefined && !(await test(operands[0], !hope)));
      case '+':
        return (await evaluateAll(operands)).map(asText).join('');
      case '==':
      case '!=': {
        const values = await evaluateAll(operands);
        const [one, other] = values.map(asText);
        return asTruth(values.includes(UNKNOWN) ? hope : (one === other) === (expression.kind === '=='));
      }
      default: {
        const stopsAt = expression.kind === '||';
        const ownHope = aborts(operands.at(-1)) ? stopsAt : hope;
        let value: Value = '';
        for (const operand of operands) {
          value = await evaluate(operand, ownHope);
          if (operand === operands.at(-1)) break;
          if (value === UNKNOWN) value = asTruth(ownHope);
          if ((asText(value) !== '') === stopsAt) break;
        }
        return value;
      }
    }
  }

  try {
    await evaluate(script, true);
    return { outcome: 'completed', message: 'The script runs to its end.', recovery };
  } catch (error) {
    if (error instanceof Reboot)
      return {
        outcome: 'completed',
        message: 'This stage ends in a reboot. Set the property "stage" to follow the next.',
        recovery,
      };
    if (!(error instanceof Abort)) throw error;
    recovery.step(`The script aborts: ${error.message}`, 'failed', `script aborted: ${error.message}`);
    return { outcome: 'aborted', message: error.message, recovery };
  }
}
