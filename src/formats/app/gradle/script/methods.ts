import { ownValue } from '../../../../base/collections';
import { bounded, Closure, itemsOf, mapOf, Named, textOf, textsOf, truthOf, UNKNOWN, type Value } from './values';

// The little of Groovy's, Kotlin's and Gradle's libraries that build scripts use to spell their values.

type Invoke = (closure: Closure, args: Value[]) => Value;

/** These leave a value as it is: a provider, an optional and a file all stand for what they hold. */
const UNWRAPS =
  /^(get|getOrNull|orNull|asProvider|toString|pluginId|requiredVersion|displayName|value|asFile|path|absolutePath|canonicalPath|toList|toSet|toMutableList|toTypedArray|toMap|inputStream|newInputStream|newDataInputStream|reader|newReader|version|class|java)$/;
const WRAPS =
  /^(parseInt|valueOf|FileInputStream|FileReader|InputStreamReader|platform|enforcedPlatform|variantOf|requireNotNull|checkNotNull|release|uri)$/;

const toNumber = (text: string): Value => (/^\d+$/.test(text.trim()) ? Number(text) : UNKNOWN);
const toBoolean = (text: string): Value => text.trim().toLowerCase() === 'true';
const capitalised = (text: string): Value => text.charAt(0).toUpperCase() + text.slice(1);

const OF_TEXT: [RegExp, (text: string, first: string, second: string) => Value][] = [
  [/^to(Int|Integer|IntOrNull|Long)$/, toNumber],
  [/^toBoolean(Strict)?$/, toBoolean],
  [/^(toLowerCase|lowercase)$/, (text) => text.toLowerCase()],
  [/^(toUpperCase|uppercase)$/, (text) => text.toUpperCase()],
  [/^(capitalized?|uppercaseFirstChar)$/, capitalised],
  [/^trim$/, (text) => text.trim()],
  [/^is(NullOr)?(Empty|Blank)$/, (text) => text === ''],
  [/^isNot(Empty|Blank)$/, (text) => text !== ''],
  [/^equals$/, (text, other) => text === other],
  [/^contains$/, (text, part) => text.includes(part)],
  [/^startsWith$/, (text, part) => text.startsWith(part)],
  [/^endsWith$/, (text, part) => text.endsWith(part)],
  [/^(plus|concat)$/, (text, end) => bounded(text + end)],
  [/^replace$/, (text, old, fresh) => bounded(text.split(old).join(fresh))],
  [/^removePrefix$/, (text, start) => (text.startsWith(start) ? text.slice(start.length) : text)],
  [/^(split|tokenize)$/, (text, separator) => text.split(separator)],
  [/^(resolve|file|dir)$/, (text, inner) => bounded(`${text}/${inner}`)],
  [/^parent(File)?$/, (text) => `${text}/..`],
];

export function builtInFunction(name: string, args: Value[]): Value | undefined {
  if (/^(mutable|array|hash|linked)?(list|set|array)Of(NotNull)?$|^asList$/i.test(name)) return args;
  if (/^(mutable|hash|linked)?mapOf$/i.test(name)) return mapOf(args);
  if (name === 'parseBoolean') return toBoolean(textOf(args[0]) ?? '');
  if (name === 'Pair') return args;
  return WRAPS.test(name) ? args[0] : undefined;
}

function ofList(list: Value[], name: string, args: Value[], each: (item: Value) => Value): Value | undefined {
  const [first = null] = args;
  if (/^(forEach|each|map|collect)$/.test(name)) return list.map(each);
  if (/^(filter|findAll)$/.test(name)) return list.filter((item) => truthOf(each(item)) !== false);
  if (/^add(All)?$/.test(name)) return bounded(list) === UNKNOWN ? UNKNOWN : list.push(...itemsOf(args));
  if (name === 'contains') return first instanceof Named ? UNKNOWN : list.includes(first);
  if (name === 'get' && typeof first === 'number') return list[first] ?? null;
  if (/^join(ToString)?$/.test(name)) return bounded(textsOf(list).join(textOf(first) ?? ', '));
  return args.length === 0 ? ownValue({ first: list[0], last: list.at(-1), size: list.length }, name) : undefined;
}

/** A method or a property of a value that is known. Undefined where it is not one of these. */
export function builtInMethod(receiver: Value, name: string, args: Value[], invoke: Invoke): Value | undefined {
  const block = args.findLast((arg) => arg instanceof Closure);
  const each = (...items: Value[]): Value => (block ? invoke(block, items) : UNKNOWN);
  if (/^(getOrElse|orElse|getOrDefault)$/.test(name) && args.length === 1)
    return receiver ?? (block ? each() : args[0]);
  if (/^(isPresent|present)$/.test(name)) return receiver !== null;
  if (receiver === null) return name.startsWith('isNullOr') ? true : name === 'toBoolean' ? false : null;
  if (receiver instanceof Map && /^(forEach|each)$/.test(name))
    return [...receiver].map(([key, value]) => each(key, value));
  const listed = Array.isArray(receiver) ? ofList(receiver, name, args, each) : undefined;
  if (listed !== undefined) return listed;
  if (/^(let|map|run|with|use|withReader|withInputStream)$/.test(name)) {
    const [reference] = args;
    if (block) return each(receiver);
    return reference instanceof Named ? builtInMethod(receiver, reference.path.at(-1) ?? '', [], invoke) : undefined;
  }
  if (UNWRAPS.test(name) && (args.length === 0 || name === 'version')) return receiver;
  const text = textOf(receiver);
  if (text === undefined || args.some((arg) => arg instanceof Named && !arg.path.includes('Locale'))) return undefined;
  const [first = '', second = ''] = textsOf(args);
  return OF_TEXT.find(([pattern]) => pattern.test(name))?.[1](text, first, second);
}
