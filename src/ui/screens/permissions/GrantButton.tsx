import { ToggleLeft, ToggleRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortPermission } from '../../../platform/names';
import type { Grant } from '../../../simulation/packages/grants';
import { PLAY_SWITCH } from '../../../simulation/packages/switches';
import { Button } from '../../kit/Button';
import { act, useWorkspace } from '../../state/workspaceStore';

/** The two answers to an assumption, in words. */
function answersTo(name: string): [yes: string, no: string] {
  if (name === PLAY_SWITCH) return ['Assume Google Play', 'Assume no Google Play'];
  if (name.startsWith('first boot')) return ['Assume it was built into the image', 'Assume it was copied in'];
  return name.startsWith('flag')
    ? ['Assume the flag is on', 'Assume the flag is off']
    : ['Assume the feature is there', 'Assume the feature is missing'];
}

function Assume({ name, value, children }: { name: string; value: boolean; children: ReactNode }): ReactNode {
  return (
    <Button small title={name} onClick={() => act({ type: 'set-switch', name, value })}>
      {children}
    </Button>
  );
}

/** Grants or revokes a permission that can change after install, or settles the assumption that it turns on. */
export function GrantButton({ packageName, grant }: { packageName: string; grant: Grant }): ReactNode {
  const user = useWorkspace(({ evaluation }) => evaluation?.user ?? 0);
  const { name, state, changeable, appOp, turnsOn, outcome, roles: [role] = [] } = grant;
  const isOfRole = role && (outcome === 'needs-role' || outcome === 'role');
  if (turnsOn ?? isOfRole) {
    const switchName = (isOfRole ? role.switchName : turnsOn) ?? '';
    const [yes, no] = isOfRole ? ['Assume it has the role', 'Assume it lacks the role'] : answersTo(switchName);
    return (
      <div className="flex flex-wrap gap-1.5">
        {outcome !== 'role' && (
          <Assume name={switchName} value>
            {yes}
          </Assume>
        )}
        {state !== 'denied' && state !== 'unknown' && (
          <Assume name={switchName} value={false}>
            {no}
          </Assume>
        )}
      </div>
    );
  }
  if (!changeable) return null;
  const isOn = changeable === 'app-op' ? appOp === true : state === 'granted';
  const verb = changeable === 'app-op' ? `Switch ${isOn ? 'off' : 'on'}` : isOn ? 'Revoke' : 'Grant';
  return (
    <Button
      small
      aria-label={`${verb} ${shortPermission(name)}`}
      icon={isOn ? ToggleRight : ToggleLeft}
      onClick={() => act({ type: isOn ? 'revoke' : 'grant', package: packageName, permission: name, user })}
    >
      {verb}
    </Button>
  );
}
