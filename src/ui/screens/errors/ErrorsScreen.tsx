import { Bug, ClipboardPaste, List } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName } from '../../../base/source';
import { isLog } from '../../../formats/intake/inputFile';
import { Button } from '../../kit/Button';
import { Invitation } from '../../kit/Invitation';
import { AddFiles } from '../../parts/files/AddFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { FileList } from '../../parts/files/FileList';
import { useQuery } from '../../state/useQuery';
import { showDialog, useView } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';
import { DiagnosisView } from './DiagnosisView';
import { ProblemList } from './ProblemList';

export function ErrorsScreen(): ReactNode {
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const newest = inputs.findLast(isLog)?.path;
  const hasLog = newest !== undefined;
  const isBusy = useWorkspace(({ jobs }) => jobs > 0);
  const diagnoses = useQuery('explain');
  const wanted = useView(({ route }) => Number(route[1]) - 1);
  // What was pasted last is what is being asked about.
  const ofNewest = diagnoses?.find(({ file }) => file === newest);
  const chosen = diagnoses?.[wanted] ?? ofNewest ?? diagnoses?.[0];
  if (hasLog && !diagnoses) return <main className="flex-1" />;
  return (
    <main className="flex min-h-0 flex-1 max-lg:flex-col">
      {chosen ? (
        <div className="@container min-w-0 lg:flex-1 lg:overflow-y-auto">
          {diagnoses && diagnoses.length > 1 && (
            <Button
              icon={List}
              className="mx-4 mt-4 lg:hidden"
              onClick={() => document.getElementById('problems')?.scrollIntoView()}
            >
              {`All ${diagnoses.length} problems`}
            </Button>
          )}
          {hasLog && !ofNewest && !isBusy && (
            <p className="mx-4 mt-4 rounded-lg bg-warn-soft px-3 py-2 wrap-anywhere sm:mx-6">
              <code>{baseName(newest)}</code> has no error that Sandglass explains. This one is from an earlier log.
            </p>
          )}
          <DiagnosisView diagnosis={chosen} />
        </div>
      ) : (
        <Invitation
          icon={Bug}
          title={hasLog ? 'Nothing in this log to explain' : 'Paste an error, and get its cause'}
          text={
            hasLog
              ? 'It has no error about permissions, SELinux, the manifest, installing or binder. None of its lines were kept.'
              : "A crash, a whole logcat, dmesg, Gradle's or adb's output, or a stack from Play Console or Crashlytics. It stays in this tab."
          }
        >
          <Button look="primary" icon={ClipboardPaste} onClick={() => showDialog('paste')}>
            Paste an error
          </Button>
          <ExampleButton id="crash" />
        </Invitation>
      )}
      {hasLog && (
        <aside
          aria-label="Workspace"
          className="shrink-0 bg-panel max-lg:border-t lg:w-76 lg:overflow-y-auto lg:border-l xl:w-84"
        >
          <div className="border-b p-3 group-data-embedded/shell:hidden">
            <AddFiles />
          </div>
          {diagnoses && <ProblemList diagnoses={diagnoses} chosen={chosen} />}
          <section aria-label="Files" className="border-t p-2 group-data-embedded/shell:hidden">
            <h3 className="px-2 py-1.5 eyebrow">Files</h3>
            <FileList inputs={inputs} />
          </section>
        </aside>
      )}
    </main>
  );
}
