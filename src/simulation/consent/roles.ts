import { listed } from '../../base/words';
import { nameInTable, type Role } from '../../platform/consent/facts';
import { roleLabel } from '../../platform/consent/labels';
import { platformPermission } from '../../platform/names';
import type { Platform } from '../../platform/platform';
import type { Applicant } from '../packages/applicant';
import type { App } from '../packages/device';
import { roleSwitch } from '../packages/switches';
import { verdict, type RoleOffer, type Verdict } from '../packages/verdict';

const indexes = new WeakMap<Platform, Map<string, Role[]>>();

function rolesGranting(platform: Platform, permission: string): Role[] {
  let index = indexes.get(platform);
  if (!index) {
    indexes.set(platform, (index = new Map<string, Role[]>()));
    for (const role of platform.profile.consent.roles)
      for (const grant of role.grants)
        if (grant[1] <= platform.api && platform.api <= (grant[2] ?? Infinity))
          index.set(grant[0], [...(index.get(grant[0]) ?? []), role]);
  }
  return index.get(nameInTable(permission)) ?? [];
}

/** Whether the manifest has what the role asks of a holder. A few roles ask in code, or by category. */
function qualifies({ components, requests }: App, { name, actions }: Role): boolean {
  const filters = components.flatMap((component) => component.filters ?? []);
  const handles = (action: string): boolean => filters.some((filter) => filter.actions.includes(action));
  if (name === 'ASSISTANT')
    return handles('android.intent.action.ASSIST') || handles('android.service.voice.VoiceInteractionService');
  if (name === 'HOME') return filters.some(({ categories }) => categories.includes('android.intent.category.HOME'));
  if (name === 'BROWSER') return filters.some(({ schemes, hosts }) => schemes.includes('http') && hosts.length === 0);
  const profile = /^COMPANION_DEVICE_(.*)/.exec(name)?.[1];
  return profile
    ? requests.some((request) => request.name === platformPermission(`REQUEST_COMPANION_PROFILE_${profile}`))
    : actions.every(handles);
}

/** The roles that would give this app the permission, and that it could hold. */
export function roleOffers({ device, app, systemCopy }: Applicant, permission: string): RoleOffer[] {
  return rolesGranting(device.platform, permission).flatMap((role) => {
    const isStockHolder = systemCopy !== undefined && role.stockHolder === app.name;
    const switchName = roleSwitch(role.name, app.name);
    const isHeld = device.conditions.switches.get(switchName) ?? (isStockHolder || undefined);
    if (!isHeld && ((role.isSystemOnly && !systemCopy) || !qualifies(app, role))) return [];
    return { name: role.name, label: roleLabel(role.name), switchName, isHeld, isUsersChoice: !role.isSystemOnly };
  });
}

export function heldRoleVerdict(offers: RoleOffer[]): Verdict | undefined {
  const held = offers.find(({ isHeld }) => isHeld);
  return held && { ...verdict('role', `It is taken to be the ${held.label}, which is given this.`), roles: [held] };
}

/** Turns a refusal into a grant if a role gives the permission, or into an open question if one might. */
export function withRoles(refused: Verdict, offers: RoleOffer[]): Verdict {
  const open = offers.filter(({ isHeld }) => isHeld === undefined);
  if (open.length === 0) return heldRoleVerdict(offers) ?? refused;
  const labels = listed(
    open.map(({ label }) => label),
    'or',
    3,
  );
  const text = `It goes to the ${labels}. No loaded file says whether that is this app.`;
  return heldRoleVerdict(offers) ?? { ...refused, outcome: 'needs-role', why: [...refused.why, { text }], roles: open };
}
