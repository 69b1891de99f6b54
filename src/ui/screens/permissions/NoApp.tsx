import { FileSearch, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { count, listed } from '../../../base/words';
import { releaseName } from '../../../platform/releases';
import type { Evaluation } from '../../../workspace/results/assessor';
import { Button } from '../../kit/Button';
import { Invitation } from '../../kit/Invitation';
import { go, showDialog } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';

/** With no app to draw: what the files that are there can answer, or how to begin. */
export function NoApp({ evaluation: { api, overlays } }: { evaluation: Evaluation }): ReactNode {
  const hasPolicy = useWorkspace(({ revision }) =>
    revision.inputs.some((file) => file.status === 'read' && file.content.kind === 'selinux'),
  );
  const read = [
    ...(hasPolicy ? ['its SELinux files'] : []),
    ...(overlays.length > 0 ? [count(overlays.length, 'configuration file')] : []),
  ];
  if (read.length === 0)
    return (
      <Invitation
        icon={FileSearch}
        title="No app is loaded"
        text="Drop a project, an APK, a manifest or a device’s dump, and it is drawn here."
      >
        <Button onClick={() => showDialog('gallery')}>Open an example</Button>
      </Invitation>
    );
  return (
    <Invitation
      icon={ShieldCheck}
      title={`A device on ${releaseName(api)}, with no app yet`}
      text={`It is built from ${listed(read)}. Ask what an ordinary app may do on it, or drop an APK, a manifest or a project to install there.`}
    >
      <Button look="primary" onClick={() => go('permissions/ask')}>
        Ask about a file or service
      </Button>
      <Button onClick={() => go('permissions/device')}>Does it boot?</Button>
      <Button onClick={() => go('permissions/catalogue')}>Look up a permission</Button>
    </Invitation>
  );
}
