import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { listed, wholeNumber } from '../../../../base/words';
import { releaseName } from '../../../../platform/releases';
import { holds } from '../../../../platform/rules';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { CodeBlock } from '../../../kit/CodeBlock';
import { download } from '../../../kit/download';
import { Checkbox, TextField } from '../../../kit/fields';
import { Note, Sheet } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';
import { StatusBadge } from '../../../kit/Status';
import { useQuery } from '../../../state/useQuery';
import { act, useWorkspace } from '../../../state/workspaceStore';

const AID_INET = 3003;
const MOST_LINES = 200;

export function ListAndDaemon({
  evaluation,
  customGid,
}: {
  evaluation: Evaluation;
  customGid: number | null;
}): ReactNode {
  const text = useQuery('packagesList');
  const lines = text?.split('\n').filter(Boolean) ?? [];
  return (
    <>
      <Sheet
        title={`packages.list on ${releaseName(evaluation.api)}`}
        tools={
          <Button small icon={Download} disabled={!text} onClick={() => download('packages.list', text ?? '')}>
            Download
          </Button>
        }
      >
        {lines.length > 0 ? (
          <CodeBlock label="packages.list">{lines.slice(0, MOST_LINES).join('\n')}</CodeBlock>
        ) : (
          <Note>No package that this release would list is installed.</Note>
        )}
        {lines.length > MOST_LINES && <Note>{`The download has all ${lines.length} lines.`}</Note>}
        <Note>
          Only the packages whose manifests are loaded are listed. At every change the file is written whole to
          packages.list.tmp, and renamed over the old one.
        </Note>
        {!holds('listHasFirstAppId', evaluation.api) && (
          <Note>This release leaves out every uid up to 10000, and that one too.</Note>
        )}
      </Sheet>
      {holds('listHasGids', evaluation.api) ? (
        <Daemon evaluation={evaluation} defaultGid={customGid ?? AID_INET} />
      ) : (
        <Note>Before Android 4.4 the list holds no gids, so a daemon cannot authorise callers from it.</Note>
      )}
    </>
  );
}

function Daemon({ evaluation, defaultGid }: { evaluation: Evaluation; defaultGid: number }): ReactNode {
  const actions = useWorkspace(({ revision }) => revision.actions);
  const [chosenGid, setGid] = useState<number>();
  const [watchesAgain, setWatchesAgain] = useState(true);
  const gid = chosenGid ?? defaultGid;
  const run = useQuery('daemon', actions, gid, watchesAgain);
  const holder = evaluation.packages.find(({ computed }) => computed?.gids.includes(gid) && !computed.systemPlace);
  const file = holder?.computed?.app.source.file;
  return (
    <Sheet title="A daemon that serves one gid">
      <div className="flex flex-wrap items-end gap-x-4 gap-y-2">
        <TextField label="gid" className="w-24" value={String(gid)} onChange={(text) => setGid(wholeNumber(text))} />
        <Checkbox label="It watches again after a rename" checked={watchesAgain} onChange={setWatchesAgain} />
      </div>
      <ol className="flex flex-col gap-2">
        {run?.turns.map(({ cause, events, cachedUids }, index) => (
          <li key={index} className="border-l-2 pl-3">
            <p className="font-medium wrap-anywhere">
              <Prose>{cause}</Prose>
            </p>
            <Note>{`${events.join(' ')} Cached uids: ${listed(cachedUids, 'and', 8) || 'none'}.`}</Note>
          </li>
        ))}
      </ol>
      <ul aria-label="Callers" className="flex flex-col gap-1.5 border-t pt-3">
        {run?.callers.slice(0, 20).map(({ name, uid, isServed, isEntitled }) => (
          <li key={name} className="flex items-center justify-between gap-2">
            <code className="text-sm wrap-anywhere">
              {name} <span className="text-muted">{uid}</span>
            </code>
            <StatusBadge status={isServed !== isEntitled ? 'warning' : isServed ? 'granted' : 'denied'}>
              {isServed ? 'served' : 'refused'}
              {isServed !== isEntitled && ' wrongly: the cache is stale'}
            </StatusBadge>
          </li>
        ))}
      </ul>
      {holder && file && (
        <Button
          small
          className="self-start"
          onClick={() => act({ type: 'uninstall', package: holder.name }, { type: 'install', file })}
        >
          Uninstall {holder.name} and install it anew
        </Button>
      )}
    </Sheet>
  );
}
