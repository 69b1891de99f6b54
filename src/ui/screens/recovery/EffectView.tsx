import { Download, GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import { risksOf } from '../../../analysis/update/risks';
import { toCsv } from '../../../base/csv';
import { baseName } from '../../../base/source';
import { count, listed } from '../../../base/words';
import { octal } from '../../../formats/device/fileEntry';
import type { FileToRead } from '../../../formats/intake/rawFile';
import type { Payload } from '../../../workspace/update/updateEffect';
import { withPayload } from '../../../workspace/update/updateEffect';
import { Button } from '../../kit/Button';
import { download } from '../../kit/download';
import { Facts } from '../../kit/Facts';
import { Note, Page, Sheet } from '../../kit/Page';
import { Prose } from '../../kit/Prose';
import { Segmented } from '../../kit/Segmented';
import { useRecovery } from '../../state/recoveryStore';
import { useJob } from '../../state/useJob';
import { go, resetView } from '../../state/viewStore';
import { revise, useWorkspace } from '../../state/workspaceStore';
import type { JobArguments, OpenedUpdate } from '../../worker/readingJobs';
import { Fault } from './Fault';
import { FileTable } from './FileTable';
import { UpdateFindings } from './UpdateFindings';

/** The loaded device, if there is one, is the "before". An example is not the user's device. */
function reviewPayload(payload: Payload): void {
  void revise(({ inputs, actions, example }) => {
    const before = example ? { inputs: [], actions: [] } : { inputs, actions };
    return { ...withPayload(before, payload), example: null, baseline: { ...before, isPartial: false } };
  });
  resetView();
  go('review');
}

export function EffectView({ update, opened: { run } }: { update: FileToRead; opened: OpenedUpdate }): ReactNode {
  const properties = useRecovery((state) => state.properties);
  const hasDevice = useWorkspace(({ revision }) => !revision.example && revision.inputs.length > 0);
  const { result, isCancelled, retry } = useJob(
    'Reading its apps',
    'payload',
    useMemo((): JobArguments<'payload'> => [update, properties], [update, properties]),
  );
  const [showsAll, setShowsAll] = useState(true);
  const files = useMemo(
    () => run.files.filter(([path, file]) => showsAll || risksOf(path, file).length > 0),
    [run, showsAll],
  );
  const rows = run.files.map(([path, { type, uid, gid, mode, target, capabilities, label }]) => [
    path,
    type,
    uid,
    gid,
    mode === null ? null : octal(mode),
    target,
    capabilities,
    label,
  ]);
  const tools = (
    <>
      <Segmented
        label="Files shown"
        value={showsAll ? 'all' : 'risky'}
        options={[
          ['all', 'All'],
          ['risky', 'Risky'],
        ]}
        onChange={(value) => setShowsAll(value === 'all')}
      />
      <Button
        small
        look="quiet"
        icon={Download}
        onClick={() =>
          download(
            'files.csv',
            toCsv([['path', 'type', 'uid', 'gid', 'mode', 'target', 'capabilities', 'label'], ...rows]),
            'text/csv',
          )
        }
      >
        CSV
      </Button>
    </>
  );
  return (
    <Page className="@4xl:grid-cols-2">
      <div className="flex flex-col gap-4">
        <Sheet title="Permissions">
          {!result ? (
            <p className="text-muted">
              {isCancelled ? (
                <Button small onClick={retry}>
                  Read its apps
                </Button>
              ) : (
                'Reading its apps…'
              )}
            </p>
          ) : 'fault' in result ? (
            <Fault>{result.fault}</Fault>
          ) : result.inputs.length === 0 ? (
            <Note>
              {run.images.length > 0 || run.outcome === 'not-simulated'
                ? 'No APK or permission file can be seen in it. What lies inside an image or a payload is not read.'
                : 'It installs no APK and no permission file.'}
            </Note>
          ) : (
            <>
              <p className="wrap-anywhere">
                <Prose>{`It installs ${listed(result.inputs.map(({ path }) => baseName(path)))}.`}</Prose>
              </p>
              <Note>
                {hasDevice
                  ? 'The review compares the device that you have loaded, before and after this update.'
                  : 'The review compares stock Android before and after this update. To use your own device, load its files first.'}
              </Note>
              <Button
                look="primary"
                icon={GitCompareArrows}
                className="self-start"
                onClick={() => reviewPayload(result)}
              >
                Review what it grants
              </Button>
            </>
          )}
        </Sheet>
        <Sheet title="Findings">
          {run.findings.length > 0 ? <UpdateFindings findings={run.findings} /> : <Note>Nothing to report.</Note>}
        </Sheet>
        {run.images.length > 0 && (
          <Sheet title="Images written">
            <Facts facts={run.images.map(({ device, entry }) => [entry ?? 'a patch', device])} />
          </Sheet>
        )}
      </div>
      <Sheet title={count(run.files.length, 'path')} tools={tools}>
        <FileTable files={files} asTree={showsAll} className="-m-4 max-h-[60dvh] rounded-b-xl" />
      </Sheet>
    </Page>
  );
}
