import type { Access, Change } from '../../analysis/review/change';

export interface WayIn {
  change: Change;
  access: Access;
  /** Its own change, and those to the declarations of its guards. */
  standsFor: Change[];
}

/** One row of the picture for each component whose access changed, and for each permission that guards none of those. */
export function waysIn(changes: Change[]): WayIn[] {
  const all = changes.flatMap((change) => (change.access ? { change, access: change.access } : []));
  const declarations = new Map(all.flatMap(({ change, access }) => (access.component ? [] : [[change.name, change]])));
  const ways = all.map(({ change, access }) => {
    const guards = access.component ? [...access.before, ...access.after] : [];
    return {
      change,
      access,
      standsFor: [change, ...guards.flatMap(({ permission = '' }) => declarations.get(permission) ?? [])],
    };
  });
  const drawn = new Set(ways.flatMap(({ standsFor }) => standsFor.slice(1)));
  return ways.filter(({ change }) => !drawn.has(change));
}
