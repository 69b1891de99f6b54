import { groupBy } from '../../base/collections';
import { holds } from '../../platform/rules';
import { isSystemApp } from './device';
import type { Grant } from './grants';
import type { InstalledPackage } from './viewPackage';

/** What a release shows the user of an app's permissions. */
export interface Consent {
  /** The list that stands in the way of installing or first opening the app. Empty if none does. */
  upFront: { group: string | null; permissions: string[] }[];
  isReview: boolean;
  /** The dialogs that the app can bring up later, one for each permission group. */
  prompts: { group: string | null; permissions: string[] }[];
  isSilent: boolean;
}

export function consentOf(api: number, { app, grants }: InstalledPackage): Consent {
  const grouped = (chosen: Grant[]): Consent['prompts'] =>
    [...groupBy(chosen, ({ permissionGroup, name }) => permissionGroup ?? name).values()].map((members) => ({
      group: members[0]?.permissionGroup ?? null,
      permissions: members.map(({ name }) => name),
    }));
  const atInstall = grants.filter(
    ({ protectionLevel, outcome }) =>
      protectionLevel?.includes('dangerous') && (outcome === 'install' || outcome === 'old-target'),
  );
  const asked = grants.filter(({ prompt, changeable }) => prompt && changeable === 'runtime');
  const isSilent = isSystemApp(app);
  return {
    upFront: isSilent ? [] : grouped(atInstall),
    isReview: holds('oldTargetsAreReviewed', api),
    prompts: [...groupBy(asked, ({ prompt }) => prompt?.group ?? null)].map(([group, members]) => ({
      group,
      permissions: members.map(({ name }) => name),
    })),
    isSilent,
  };
}
