import { groupBy, unique } from '../../base/collections';
import { listed } from '../../base/words';
import { releaseName } from '../../platform/releases';
import { libraryName } from './buildChanges';
import { codeContext } from './callChanges';
import type { Change, Side } from './change';

/** What is no change, or could not be seen, but bears on how the changes are read. */
export function contextOf(before: Side, after: Side, changes: Change[]): string[] {
  const [oldApi, api] = [before.device.platform.api, after.device.platform.api];
  const release = oldApi === api ? releaseName(api) : `${releaseName(oldApi)} or ${releaseName(api)}`;
  const earlier = new Map(before.packages.map(({ name, computed }) => [name, computed]));
  const pairs = after.packages.flatMap(({ name, computed: now }) => {
    const was = earlier.get(name);
    return was && now ? [{ name, was, now }] : [];
  });
  const refused = groupBy(
    pairs.filter(({ was, now }) => was.error && now.error),
    ({ now }) => now.error?.code,
  );
  const retargeted = pairs.filter(
    ({ name, was, now }) =>
      oldApi === api &&
      !now.app.recorded &&
      was.app.targetSdk !== now.app.targetSdk &&
      !changes.some(({ cause }) => cause?.kind === 'target' && cause.package === name),
  );
  const known = new Set(
    [...before.builds.values()].flatMap(({ unseen }) => unseen.map(({ name }) => libraryName(name))),
  );
  const unseen = unique(
    [...after.builds.values()].flatMap((build) => build.unseen.map(({ name }) => libraryName(name))),
  ).filter((name) => !known.has(name));
  const unread = [...after.builds.values()].find((build) => build.unreadTarget)?.unreadTarget;
  const changed = new Set(changes.map((change) => change.package));
  // A target that a script hides is told with its line, below.
  const guessed = after.packages.flatMap(({ name, computed }) =>
    computed &&
    after.assumedTargets.has(name) &&
    !after.builds.get(name)?.unreadTarget &&
    (computed.error || changed.has(name))
      ? computed.app
      : [],
  );
  const neither = (names: string[]): string =>
    names.some((name) => after.assumedTargets.has(name)) ? 'As assumed, neither version' : 'Neither version';
  return [
    ...[...groupBy(guessed, ({ targetSdk }) => targetSdk)].map(
      ([target, apps]) =>
        `${listed(apps.map(({ name }) => name))} ${apps.length > 1 ? 'state' : 'states'} no target, so API ${target} is assumed.`,
    ),
    ...(before.bootFailure && after.bootFailure ? ['Neither side boots.'] : []),
    ...[...refused].map(([code, alike]) => {
      const names = alike.map(({ name }) => name);
      return alike.length === 1 && pairs.length === 1
        ? `${neither(names)} installs on ${release} (${code}). ${alike[0]?.now.error?.cause}`
        : `${neither(names)} of ${listed(names)} installs on ${release} (${code}).`;
    }),
    ...[...groupBy(retargeted, ({ was, now }) => `from ${was.app.targetSdk} to ${now.app.targetSdk}`)].map(
      ([move, alike]) =>
        `The target of ${listed(alike.map(({ name }) => name))} goes ${move}, which changes no grant on ${release}.`,
    ),
    ...(unseen.length > 0
      ? [`Only a build shows for certain what ${listed(unseen)} ${unseen.length > 1 ? 'bring' : 'brings'}.`]
      : []),
    ...codeContext(before, after),
    ...(unread ? [`The target at ${unread.file}:${unread.line} is assumed, so a change to it may not be seen.`] : []),
  ];
}
