import { ArrowLeftRight, GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo } from 'react';
import { describeOwnership, type BuiltFile, type FileDifference } from '../../../analysis/update/targetFiles';
import { groupBy } from '../../../base/collections';
import { baseName } from '../../../base/source';
import { count, listed, revealInvisible } from '../../../base/words';
import type { FileToRead } from '../../../formats/intake/rawFile';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { Button } from '../../kit/Button';
import { FileButton } from '../../kit/FileButton';
import { Invitation } from '../../kit/Invitation';
import { Note, Page, Sheet } from '../../kit/Page';
import { Name, VirtualTable, type TableColumn } from '../../kit/VirtualTable';
import { useRecovery } from '../../state/recoveryStore';
import { useJob } from '../../state/useJob';
import type { JobArguments } from '../../worker/readingJobs';
import { Fault } from './Fault';
import { UpdateFindings } from './UpdateFindings';

const SIGNS = { added: '+', removed: '−', changed: '≠' };
const ownership = (file: BuiltFile | undefined): ReactNode => file && <code>{describeOwnership(file)}</code>;

const COLUMNS: TableColumn<FileDifference>[] = [
  { title: 'Path', width: 'minmax(14rem, 1fr)', cell: ({ path }) => <Name>{path}</Name> },
  {
    title: 'Change',
    width: '11rem',
    cell: ({ change, aspects }) => `${SIGNS[change]} ${aspects.join(', ') || change}`,
  },
  { title: 'Before', width: '7.5rem', cell: ({ before }) => ownership(before) },
  { title: 'After', width: '7.5rem', cell: ({ after }) => ownership(after) },
];

export function BuildsView({ update }: { update: FileToRead }): ReactNode {
  const older = useRecovery((state) => state.older);
  const { result } = useJob(
    'Comparing the builds',
    'compareBuilds',
    useMemo((): JobArguments<'compareBuilds'> | null => older && [older, update], [older, update]),
  );
  const chooser = (
    <FileButton
      look={older ? 'plain' : 'primary'}
      label="Choose the older build"
      onFiles={(files) => useRecovery.setState({ older: filesFromPicker(files)[0] })}
    >
      Choose the older build
    </FileButton>
  );
  if (!older)
    return (
      <Invitation
        icon={GitCompareArrows}
        title="What would an incremental update change?"
        text="Give the target-files zip of the build before this one."
      >
        {chooser}
      </Invitation>
    );
  const tools = (
    <>
      <Button small icon={ArrowLeftRight} onClick={() => useRecovery.setState({ older: update, update: older })}>
        Swap
      </Button>
      {chooser}
    </>
  );
  return (
    <Page>
      <Sheet title={revealInvisible(`From ${baseName(older.path)} to ${baseName(update.path)}`)} tools={tools}>
        {!result ? (
          <Note>Comparing…</Note>
        ) : 'fault' in result ? (
          <Fault>{result.fault}</Fault>
        ) : (
          <>
            <p>
              {listed(
                [...groupBy(result.differences, ({ change }) => change)].map(
                  ([change, alike]) => `${count(alike.length, 'path')} ${change}`,
                ),
              ) || 'No path differs'}
              .
            </p>
            <UpdateFindings findings={result.findings} />
            <VirtualTable
              label="Differences"
              rows={result.differences}
              columns={COLUMNS}
              className="-mx-4 -mb-4 max-h-[60dvh] rounded-b-xl border-t"
            />
          </>
        )}
      </Sheet>
    </Page>
  );
}
