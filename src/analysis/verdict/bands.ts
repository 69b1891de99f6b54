// The order and the words in which a package's permissions are told, on screen and in the report.
import { compareText, groupBy, uniqueBy } from '../../base/collections';
import { groupLabel } from '../../platform/consent/labels';
import { shortPermission } from '../../platform/names';
import type { ObtainedBy } from '../../simulation/consent/obtainedBy';
import type { Grant } from '../../simulation/packages/grants';
import { OUTCOMES } from '../../simulation/packages/verdict';
import type { PackageAccount } from '../accounts';
import { bySeverity, type Finding } from '../finding';

/** In the order in which they are told. `counted` follows a number. */
export const BANDS: Record<ObtainedBy, { title: string; counted: string }> = {
  prompt: { title: 'Asks the user', counted: 'by prompt' },
  settings: { title: 'By a switch in Settings', counted: 'in Settings' },
  install: { title: 'At install', counted: 'at install' },
  system: { title: 'By signature, privilege or role', counted: 'by the system' },
  unknown: { title: 'Not known from these files', counted: 'not known' },
  never: { title: 'Never, for this app', counted: 'never' },
};
export const BAND_ORDER = Object.keys(BANDS) as ObtainedBy[];
export const MISSING_TITLE = 'Missing from the manifest';

/** A permission group as the user knows it. The framework's stand-in, UNDEFINED, is no group, and a switch stands alone. */
export function groupTitleOf({
  prompt,
  setting,
  permissionGroup,
}: Pick<Grant, 'prompt' | 'setting' | 'permissionGroup'>): string | null {
  if (prompt || setting) return prompt?.group ?? null;
  const word = permissionGroup?.split('.').at(-1);
  if (!word || word === 'UNDEFINED') return null;
  if (permissionGroup?.startsWith('android.permission-group.')) return groupLabel(permissionGroup, word);
  return word.charAt(0).toUpperCase() + word.slice(1).toLowerCase().replaceAll('_', ' ');
}

/** A package's errors and warnings, the worst first. */
export function problemsOf({ name }: PackageAccount, findings: Finding[]): Finding[] {
  return bySeverity(findings.filter((finding) => finding.package === name && finding.severity !== 'note'));
}

/** One problem for each permission that the package needs and does not request. */
export function missingOf({ computed }: PackageAccount, problems: Finding[]): (Finding & { permission: string })[] {
  const missing = problems.flatMap(({ permission, ...rest }) =>
    permission === undefined || computed?.grants.some(({ name }) => name === permission) ? [] : { permission, ...rest },
  );
  return uniqueBy(missing, ({ permission }) => permission);
}

/** What decides a permission's place in its band. */
export interface Standing {
  name: string;
  group: string | null;
  isBroken: boolean;
  hasGid: boolean;
  checker: string | undefined;
}

/**
 * Sorts one band into frames: the members of a permission group, or a permission that is in none. What is broken comes
 * first, then what leads to a gid. Those that one service checks stand together.
 */
export function framesOf<Item>(
  items: Item[],
  standingOf: (item: Item) => Standing,
): { title: string | null; members: Item[] }[] {
  const keyed = items.map((item) => {
    const { name, group, isBroken, hasGid, checker } = standingOf(item);
    const key = [isBroken ? 0 : hasGid ? 1 : 2, group ?? '~', checker?.toLowerCase() ?? '~', shortPermission(name)];
    return { item, group, key: key.join('\n') };
  });
  keyed.sort((a, b) => compareText(a.key, b.key));
  return [...groupBy(keyed, (each) => each.group ?? each)].map(([title, members]) => ({
    title: typeof title === 'string' ? title : null,
    members: members.map(({ item }) => item),
  }));
}

/** Whether the package can use it now. A switch decides that, whatever `checkPermission` says. */
export function isUsable({ state, setting }: Grant): boolean {
  return setting?.isOn ?? state === 'granted';
}

/** How it stands, in a few words. */
export function stateWords({ state, outcome, setting, obtainedBy }: Grant): string {
  if (obtainedBy !== 'settings' || !setting) return `${state} · ${OUTCOMES[outcome].label}`;
  if (setting.isOn)
    return setting.isOnByDefault ? 'on by default, with a switch in Settings' : 'switched on in Settings';
  return setting.isOnByDefault ? 'has a switch in Settings' : 'needs a switch in Settings';
}

export function switchWords({ name, isOn }: NonNullable<Grant['setting']>): string {
  return isOn === undefined ? name : `${name} · ${isOn ? 'on' : 'off'}`;
}
