import { PackageOpen, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import { risksOf } from '../../../analysis/update/risks';
import { formatSize } from '../../../base/byteSource';
import { baseName } from '../../../base/source';
import { count, revealInvisible } from '../../../base/words';
import type { FileToRead } from '../../../formats/intake/rawFile';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { Invitation } from '../../kit/Invitation';
import { StatusBadge } from '../../kit/Status';
import { Tabs } from '../../kit/Tabs';
import { openInRecovery, useRecovery } from '../../state/recoveryStore';
import { useJob } from '../../state/useJob';
import { useView } from '../../state/viewStore';
import type { JobArguments } from '../../worker/readingJobs';
import { BuildsView } from './BuildsView';
import { EffectView } from './EffectView';
import { Fault } from './Fault';
import { PackageView } from './PackageView';
import { ScriptView } from './ScriptView';

const TABS = { package: 'Package', script: 'Dry run', effect: 'Effect', builds: 'Two builds' };

export function RecoveryScreen(): ReactNode {
  const update = useRecovery((state) => state.update);
  if (update) return <Opened key={update.path} update={update} />;
  return (
    <main className="flex flex-1">
      <Invitation
        icon={PackageOpen}
        title="Before you flash it"
        text="Drop an update.zip or an updater-script. See whether recovery will accept it, what it will write, and who gains access. Nothing in it is run. Two target-files zips show what an incremental update would change."
      >
        <FileButton
          look="primary"
          label="Choose an update"
          onFiles={(files) => openInRecovery(filesFromPicker(files), [])}
        >
          Choose a package
        </FileButton>
        <ExampleButton id="update" />
      </Invitation>
    </main>
  );
}

function Opened({ update }: { update: FileToRead }): ReactNode {
  const tab = useView(({ route }) => Object.keys(TABS).find((name) => name === route[1]) ?? 'package');
  const properties = useRecovery((state) => state.properties);
  const certificates = useRecovery((state) => state.certificates);
  const { result } = useJob(
    'Reading the package',
    'runUpdate',
    useMemo((): JobArguments<'runUpdate'> => [update, properties], [update, properties]),
  );
  // The last run stays on screen while the next is made, so that a field keeps its focus.
  const [last, setLast] = useState(result);
  if (result && result !== last) setLast(result);
  const opened = last && !('fault' in last) ? last : undefined;
  const isSignable = opened !== undefined && opened.parts.length > 0 && opened.kind !== 'target files';
  const verification = useJob(
    'Verifying the package',
    'verifyUpdate',
    useMemo(
      (): JobArguments<'verifyUpdate'> | null => (isSignable ? [update, certificates] : null),
      [isSignable, update, certificates],
    ),
  );
  const signature = verification.result && !('fault' in verification.result) ? verification.result : undefined;
  const risky = useMemo(
    () => opened?.run.files.filter(([path, file]) => risksOf(path, file).length > 0).length ?? 0,
    [opened],
  );
  const outcome = opened?.run.outcome;

  return (
    <main className="flex min-h-0 flex-1 flex-col">
      <div className="flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1 bg-panel px-4 pt-2.5">
        <h2 className="font-mono font-semibold wrap-anywhere">{revealInvisible(baseName(update.path))}</h2>
        <p className="text-sm text-muted">{[opened?.kind, formatSize(update.blob.size)].filter(Boolean).join(' · ')}</p>
        {signature && (
          <StatusBadge
            status={
              signature.trustedBy
                ? 'granted'
                : signature.isVerified && certificates.length === 0
                  ? 'undetermined'
                  : 'error'
            }
          >
            {signature.trustedBy
              ? 'Signed by a trusted key'
              : !signature.isVerified
                ? 'Signature fails'
                : certificates.length === 0
                  ? 'Signed, trust not known'
                  : 'Key not trusted'}
          </StatusBadge>
        )}
        {outcome && (
          <StatusBadge status={outcome === 'completed' ? 'granted' : outcome === 'aborted' ? 'error' : 'note'}>
            {{ completed: 'Script completes', aborted: 'Script aborts', 'not-simulated': 'Not simulated' }[outcome]}
          </StatusBadge>
        )}
        {risky > 0 && (
          <a href="#/recovery/effect" className="flex hover:underline">
            <StatusBadge status="warning">{count(risky, 'risky file')}</StatusBadge>
          </a>
        )}
        <span className="ml-auto flex gap-1">
          <FileButton label="Choose an update" onFiles={(files) => openInRecovery(filesFromPicker(files), [])}>
            Open another
          </FileButton>
          <Button
            small
            look="quiet"
            icon={X}
            label="Close the package"
            onClick={() => useRecovery.setState({ update: null, older: null })}
          />
        </span>
      </div>
      <Tabs label="Views of the update" base="recovery" tabs={TABS} current={tab} />
      {!opened ? (
        <div className="m-auto max-w-xl p-8">
          {last && 'fault' in last ? <Fault>{last.fault}</Fault> : <p className="text-muted">Reading the package…</p>}
        </div>
      ) : tab === 'package' ? (
        <PackageView opened={opened} verification={isSignable ? verification : undefined} />
      ) : tab === 'script' ? (
        <ScriptView opened={opened} />
      ) : tab === 'effect' ? (
        <EffectView update={update} opened={opened} />
      ) : (
        <BuildsView update={update} />
      )}
    </main>
  );
}
