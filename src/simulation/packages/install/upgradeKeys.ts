import { holds } from '../../../platform/rules';
import type { App } from '../device';

/**
 * A version with an `<upgrade-key-set>` takes the updates that are signed by all of one set, and no others, even by its
 * own key. Undefined if it has no such set, or if the update's public keys are not at hand.
 */
export function hasUpgradeKeys(api: number, earlier: App, update: App): boolean | undefined {
  const sets = holds('manifestsHaveKeySets', api) ? (earlier.packaging?.upgradeKeys ?? []) : [];
  const ends = update.signature?.certificates.flatMap(({ keyEnd }) => keyEnd ?? []) ?? [];
  if (sets.length === 0 || ends.length === 0) return undefined;
  return sets.some((keys) => keys.every((key) => ends.some((end) => key.endsWith(end))));
}
