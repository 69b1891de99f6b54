import type { App, RecordedGrants } from './device';
import type { Grant } from './grants';

// A device's system uid has hundreds of grants and many members, for whom nearly all come out the same.

const MOST_VARIANTS = 4;
const variantsOf = new WeakMap<RecordedGrants, Map<string, Grant[]>>();

function areEqual(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length &&
    keys.every((key) => areEqual(Reflect.get(one, key), Reflect.get(other, key)))
  );
}

/** The same grants, with one object for each that another member of its recorded shared user has too. */
export function withoutCopies({ recorded }: App, grants: Grant[]): Grant[] {
  if (!recorded?.isOfSharedUser) return grants;
  const byName = variantsOf.get(recorded) ?? new Map<string, Grant[]>();
  variantsOf.set(recorded, byName);
  return grants.map((grant) => {
    const variants = byName.get(grant.name) ?? [];
    const twin = variants.find((each) => areEqual(each, grant));
    if (!twin) byName.set(grant.name, [grant, ...variants.slice(0, MOST_VARIANTS - 1)]);
    return twin ?? grant;
  });
}

/** One record speaks for both, so neither has a grant that the other lacks. */
export const haveOneRecord = (one: App, other: App): boolean =>
  one.recorded !== undefined && one.recorded === other.recorded;
