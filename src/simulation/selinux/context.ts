import type { Level, Policy, Range, Subjects } from '../../formats/selinux/policy';

/** A security context, as in `u:r:untrusted_app:s0:c57,c256`, by its values in a policy. */
export interface Context extends Range {
  user: number;
  role: number;
  type: number;
}

const OBJECT_ROLE = 1;
const NO_LEVEL: Level = { sensitivity: 0, categories: 0n };
const STOCK_CATEGORIES = 1024;

export const typeOf = (context: string): string => context.split(':')[2] ?? context;
export const levelOf = (context: string): string => context.split(':').slice(3).join(':');

export const dominates = (one: Level, other: Level): boolean =>
  one.sensitivity >= other.sensitivity && (other.categories & ~one.categories) === 0n;

function parseLevel(text: string, subjects: Subjects | undefined): Level | undefined {
  const [name = '', list, excess] = text.split(':');
  const widest = subjects ? subjects.sensitivities.get(name) : name === 's0' && { sensitivity: 1, categories: -1n };
  const valueOf = (category: string): number | undefined => {
    if (subjects) return subjects.categories.get(category);
    const number = Number(/^c(\d+)$/.exec(category)?.[1]);
    return number < STOCK_CATEGORIES ? number + 1 : undefined;
  };
  if (!widest || excess !== undefined) return undefined;
  let categories = 0n;
  for (const item of list?.split(',') ?? []) {
    const ends = item.split('.').map(valueOf);
    const [first, last] = [ends[0], ends.at(-1)];
    if (!first || !last || ends.length > 2 || (ends.length === 2 && first >= last)) return undefined;
    categories |= (1n << BigInt(last)) - (1n << BigInt(first - 1));
  }
  const level = { sensitivity: widest.sensitivity, categories };
  return dominates(widest, level) ? level : undefined;
}

function parseRange(text: string, subjects: Subjects | undefined): Range | undefined {
  if (subjects?.sensitivities.size === 0) return text ? undefined : { low: NO_LEVEL, high: NO_LEVEL };
  const levels = text.split('-').map((level) => parseLevel(level, subjects));
  const [low, high] = [levels[0], levels.at(-1)];
  return low && high && levels.length <= 2 && dominates(high, low) ? { low, high } : undefined;
}

/** Undefined for a context that the policy would not accept. */
export function parseContext({ subjects, values, attributes }: Policy, text: string): Context | undefined {
  const [userName = '', roleName = '', typeName = ''] = text.split(':');
  const type = values.get(typeName);
  const range = parseRange(levelOf(text), subjects);
  if (!type || attributes.has(type) || !range) return undefined;
  if (!subjects) return { ...range, type, user: 1, role: roleName === 'object_r' ? OBJECT_ROLE : OBJECT_ROLE + 1 };
  const [user, role] = [subjects.users.get(userName), subjects.roles.get(roleName)];
  if (!user || !role) return undefined;
  const isAuthorised =
    role.value === OBJECT_ROLE ||
    (role.types.includes(type) &&
      user.roles.includes(role.value) &&
      dominates(range.low, user.range.low) &&
      dominates(user.range.high, range.high));
  return isAuthorised ? { ...range, type, user: user.value, role: role.value } : undefined;
}
