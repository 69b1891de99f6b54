import { shortPermission } from '../../platform/names';
import type { Cause, Change } from './change';

const lastPartOf = ({ name }: Change): string => name.slice(name.lastIndexOf('.') + 1);

const movesGuard = ({ access }: Change, from: string, to: string): boolean =>
  access !== undefined &&
  access.before.some(({ permission }) => permission === from) &&
  access.after.some(({ permission }) => permission === to);

/** The changes that are one rename: a declaration goes, and one comes that ends in the same word or guards the same component. */
export function renamesIn(changes: Change[]): Map<Change, Cause> {
  const [gone = [], come = []] = ['permission-undeclared', 'permission-declared'].map((kind) =>
    changes.filter((change) => change.kind === kind),
  );
  const guards = changes.filter(({ access }) => access?.component && access.before.length > 0);
  const causes = new Map<Change, Cause>();
  for (const old of gone) {
    const rivals = come.filter((each) => each.package === old.package && !causes.has(each));
    const movedTo = ({ name }: Change): Change[] => guards.filter((guard) => movesGuard(guard, old.name, name));
    const successor =
      rivals.find((each) => lastPartOf(each) === lastPartOf(old)) ?? rivals.find((each) => movedTo(each).length > 0);
    if (!successor) continue;
    const cause: Cause = {
      kind: 'manifest',
      package: old.package,
      text: `${shortPermission(old.name)} was renamed to ${shortPermission(successor.name)}`,
      source: successor.source,
      oldSource: old.source,
      isRename: true,
    };
    const ofName = (kind: Change['kind'], { name }: Change): Change[] =>
      changes.filter((change) => change.kind === kind && change.name === name);
    const lost = ofName('permission-lost', old);
    // An app that did not hold the old name gains the new one by a request of its own.
    const regained = ofName('permission-gained', successor).filter((gain) =>
      lost.some((loss) => loss.package === gain.package),
    );
    for (const change of [old, successor, ...movedTo(successor), ...lost, ...regained]) causes.set(change, cause);
  }
  return causes;
}
