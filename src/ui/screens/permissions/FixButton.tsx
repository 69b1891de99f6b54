import { WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Fix } from '../../../analysis/finding';
import type { Action } from '../../../workspace/workspace';
import { Button } from '../../kit/Button';
import { act, useWorkspace } from '../../state/workspaceStore';

export function FixButton({ fix: { label, package: name, change, deed } }: { fix: Fix }): ReactNode {
  const file = useWorkspace(
    ({ evaluation }) => evaluation?.packages.find((account) => account.name === name)?.computed?.app.source.file,
  );
  // A key that was chosen for one install is not an assumption, so that install has to be made again.
  const wasRekeyed = useWorkspace(({ revision }) =>
    revision.actions.some((action) => action.type === 'install' && action.file === file && action.signer),
  );
  if (file === undefined) return null;
  const actions: Action[] = deed ? [deed] : [];
  if (change !== 'reinstall') actions.push({ type: 'set-app', file, changes: change });
  if (change === 'reinstall' || (wasRekeyed && change.signer)) actions.push({ type: 'install', file });
  return (
    <Button small icon={WandSparkles} className="text-left" onClick={() => act(...actions)}>
      {label}
    </Button>
  );
}
