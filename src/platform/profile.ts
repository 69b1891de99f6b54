import { loadConsentFacts, type ConsentFacts } from './consent/facts';
import { API_LEVELS } from './releases';

/** One release's facts, as `npm run profiles` writes them. */
export interface ReleaseFacts {
  api: number;
  /** What is missing for this release, and what stands in. `onlyFor`: the permissions that it bears on. */
  holes: { text: string; onlyFor?: string[] }[];
  permissionGroups: string[];
  permissions: { name: string; level: string; group?: string; restriction?: string; featureFlag?: string }[];
  /** From Android 10 the consent dialog, not the manifest, says which group a dangerous permission is in. */
  runtimeGroups: Record<string, string>;
  mappings: { permission: string; groups: string[] }[];
  assignments: { permission: string; uid: string }[];
  splits: { permission: string; adds: string[]; targetSdk?: number; featureFlag?: string }[];
  /** Null when the release has an allowlist that is not bundled. */
  allowlist: { packageName: string; permissions: string[] }[] | null;
  aids: { macro: string; name?: string; id: number }[];
}

export interface Profile extends ReleaseFacts {
  consent: ConsentFacts;
}

const profiles = new WeakMap<ReleaseFacts, Profile>();

/** For each platform permission, the first and last API level that declares it. */
export type PermissionHistory = Record<string, number[]>;

export async function loadProfile(api: number): Promise<Profile> {
  if (!API_LEVELS.includes(api)) throw new RangeError(`There is no profile for API ${api}.`);
  const [{ default: facts }, consent] = await Promise.all([
    import(`./profiles/api-${api}.json`) as Promise<{ default: ReleaseFacts }>,
    loadConsentFacts(),
  ]);
  const profile = profiles.get(facts) ?? { ...facts, consent };
  profiles.set(facts, profile);
  return profile;
}

export async function loadPermissionHistory(): Promise<PermissionHistory> {
  return (await import('./profiles/history.json')).default;
}
