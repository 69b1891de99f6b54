import { ownValue, unique } from '../../base/collections';
import { partsOf, type Expression } from '../../formats/update/edify';

export interface TestedProperty {
  /** For one that is read from a file, `FILE:KEY`. */
  name: string;
  value: string;
  origin: 'user' | 'metadata' | 'unset';
  /** What the script compares it with. */
  candidates: string[];
}

// Scripts take any of these for the device's name, so a name that is given for one stands for all.
const DEVICE_NAMES = ['ro.product.device', 'ro.build.product', 'ro.product.board', 'ro.product.name'];
const METADATA_KEYS: Record<string, string> = {
  'ro.build.fingerprint': 'pre-build',
  'ro.build.date.utc': 'post-timestamp',
  'ro.build.version.incremental': 'pre-build-incremental',
};

export function lookUpProperty(
  key: string,
  file: string | undefined,
  given: Map<string, string>,
  metadata: Map<string, string>,
): Pick<TestedProperty, 'value' | 'origin'> {
  const isDeviceName = DEVICE_NAMES.includes(key);
  const chosen = [file && `${file}:${key}`, key, ...(isDeviceName ? DEVICE_NAMES : [])]
    .map((name) => given.get(name ?? ''))
    .find((value) => value !== undefined);
  if (chosen !== undefined) return { value: chosen, origin: 'user' };
  const stated = isDeviceName
    ? metadata.get('pre-device')?.split(/[,|]/)[0]
    : metadata.get(ownValue(METADATA_KEYS, key) ?? `pre-${key.split('.').at(-1)}`)?.split('|')[0];
  return stated === undefined ? { value: '', origin: 'unset' } : { value: stated.trim(), origin: 'metadata' };
}

function propertyIn(expression: Expression): { key: string; file?: string } | undefined {
  if (expression.kind === 'call' && expression.name === 'get_stage') return { key: 'stage' };
  if (expression.kind !== 'call' || !/^(file_)?getprop$/.test(expression.name)) return undefined;
  const [first, second] = expression.operands.map((operand) => (operand.kind === 'string' ? operand.value : undefined));
  return expression.name === 'getprop'
    ? first
      ? { key: first }
      : undefined
    : first && second
      ? { key: second, file: first }
      : undefined;
}

/** Every property that the script reads, in a branch that runs or not. */
export function testedProperties(
  script: Expression,
  given: Map<string, string>,
  metadata: Map<string, string>,
): TestedProperty[] {
  const found = new Map<string, TestedProperty>();
  for (const part of partsOf(script)) {
    const isComparison =
      part.kind === '==' || part.kind === '!=' || (part.kind === 'call' && /_than_int$|^is_substring$/.test(part.name));
    const operands = isComparison ? part.operands : [part];
    for (const { key, file } of operands.flatMap((operand) => propertyIn(operand) ?? [])) {
      const name = file ? `${file}:${key}` : key;
      const candidates = unique([
        ...(found.get(name)?.candidates ?? []),
        ...operands.flatMap((operand) => (operand.kind === 'string' ? operand.value : [])),
      ]).slice(0, 20);
      found.set(name, { name, ...lookUpProperty(key, file, given, metadata), candidates });
    }
  }
  return [...found.values()];
}
