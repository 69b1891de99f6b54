import { ToggleLeft, ToggleRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortPermission } from '../../../platform/names';
import type { Grant } from '../../../simulation/packages/grants';
import { Button } from '../../kit/Button';
import { act, useWorkspace } from '../../state/workspaceStore';

/** Grants or revokes a permission that can change after install, or settles what an undetermined one turns on. */
export function GrantButton({ packageName, grant }: { packageName: string; grant: Grant }): ReactNode {
  const user = useWorkspace(({ evaluation }) => evaluation?.user ?? 0);
  const { name, state, changeable, appOp, turnsOn } = grant;
  if (turnsOn) {
    return (
      <div className="flex flex-wrap gap-1.5">
        {[true, false].map((value) => (
          <Button
            key={String(value)}
            small
            title={turnsOn}
            onClick={() => act({ type: 'set-switch', name: turnsOn, value })}
          >
            Assume the{' '}
            {turnsOn.startsWith('flag')
              ? `flag is ${value ? 'on' : 'off'}`
              : `feature is ${value ? 'there' : 'missing'}`}
          </Button>
        ))}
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
