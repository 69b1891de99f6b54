import type { ReactNode } from 'react';
import { useEffect, useState } from 'react';
import { revealInvisible } from '../../base/words';
import { holdsCapture } from '../../formats/intake/inputFile';
import { deviceClashIn, namesOfClash } from '../../workspace/inputs/devices';
import { Button } from '../kit/Button';
import { classes } from '../kit/classes';
import { STATUS_LOOKS, StatusIcon } from '../kit/Status';
import { chooseDevice, compareDevices } from '../state/deviceChoice';
import { notify, useJobs } from '../state/jobs';
import { useNewVersion } from '../state/offline';
import { compareVersions, describeVersions, useTwoVersions } from '../state/versions';
import { IS_EMBEDDED, showDialog, useView } from '../state/viewStore';
import { reevaluate, revise, useWorkspace } from '../state/workspaceStore';
import { stopWorker } from '../worker/bridge';

const SLOW_AFTER_MS = 4000;

function Bar({
  status,
  text,
  children,
}: {
  status: 'error' | 'warning' | 'note';
  text: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role={status === 'note' ? 'status' : 'alert'}
      className={classes(
        'flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1 border-b px-4 py-1.5',
        STATUS_LOOKS[status].fill,
      )}
    >
      <StatusIcon status={status} />
      <p className="min-w-48 flex-1 wrap-anywhere">{revealInvisible(text)}</p>
      {children}
    </div>
  );
}

function StillWorking(): ReactNode {
  const isBlank = useWorkspace(({ evaluation, past }) => !evaluation && past.length > 0);
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), SLOW_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    (isSlow || isBlank) && (
      <Bar status="note" text={isSlow ? 'Still working…' : 'Working through the files…'}>
        <Button small onClick={stopWorker}>
          Stop
        </Button>
      </Bar>
    )
  );
}

function DeviceChoice(): ReactNode {
  const clash = useWorkspace(({ revision }) => deviceClashIn(revision.inputs));
  const isCapture = useView(({ route }) => route[1] === 'capture');
  // The capture's screen shows both bugreports, so there is nothing to choose there.
  if (!clash || (isCapture && clash.otherFiles.some(holdsCapture))) return null;
  const [used, other] = namesOfClash(clash);
  return (
    <Bar
      status="warning"
      text={`${used} and ${other} are from different devices: ${clash.reason}. Only the first is shown.`}
    >
      <div className="flex flex-wrap gap-2">
        <Button small look="primary" onClick={() => chooseDevice(clash, 'other')}>
          Replace the first
        </Button>
        <Button small onClick={() => compareDevices(clash)}>
          Compare in Review
        </Button>
        <Button small onClick={() => chooseDevice(clash, 'used')}>
          Keep the first
        </Button>
      </div>
    </Bar>
  );
}

function VersionChoice(): ReactNode {
  const { baseline, example } = useWorkspace((state) => state.revision);
  const isInPlace = useView(({ route: [screen = 'permissions'] }) => screen === 'permissions');
  const [dismissed, setDismissed] = useState('');
  const pair = useTwoVersions();
  if (!pair || describeVersions(pair) === dismissed || !isInPlace || baseline || example) return null;
  return (
    <Bar status="note" text={describeVersions(pair)}>
      <Button small look="primary" onClick={() => compareVersions(pair)}>
        Review what changed
      </Button>
      <Button small onClick={() => setDismissed(describeVersions(pair))}>
        Dismiss
      </Button>
    </Bar>
  );
}

export function Notices(): ReactNode {
  const failure = useWorkspace((state) => state.failure);
  const isFromLink = useWorkspace(({ revision }) => revision.origin === 'link');
  const isBusy = useWorkspace(({ jobs }) => jobs > 0);
  const { running, notice } = useJobs();
  const install = useNewVersion((state) => state.install);
  return (
    <>
      {failure && (
        <Bar status="error" text={`Sandglass could not finish that: ${failure} Your files are still loaded.`}>
          <Button small onClick={() => void reevaluate()}>
            Try again
          </Button>
        </Bar>
      )}
      {notice && (
        <Bar status="warning" text={notice}>
          <Button small onClick={() => notify(null)}>
            Dismiss
          </Button>
        </Bar>
      )}
      <DeviceChoice />
      {!IS_EMBEDDED && <VersionChoice />}
      {install && (
        <Bar status="note" text="A new version of Sandglass is ready.">
          <Button small onClick={install}>
            Reload
          </Button>
        </Bar>
      )}
      {isFromLink && !IS_EMBEDDED && (
        <Bar status="note" text="This came from a link. Your own saved work is untouched.">
          <Button small onClick={() => void revise((revision) => revision, { amend: true })}>
            Keep a copy
          </Button>
          <Button small onClick={() => showDialog('saved')}>
            Saved work
          </Button>
        </Bar>
      )}
      {isBusy && running.length === 0 && <StillWorking />}
    </>
  );
}
