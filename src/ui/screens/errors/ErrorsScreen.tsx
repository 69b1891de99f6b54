import { Bug, ClipboardPaste, List } from 'lucide-react';
import type { ReactNode } from 'react';
import { isLog } from '../../../formats/intake/inputFile';
import { Button } from '../../kit/Button';
import { Invitation } from '../../kit/Invitation';
import { AddFiles } from '../../parts/files/AddFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { useQuery } from '../../state/useQuery';
import { showDialog, useView } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';
import { DiagnosisView } from './DiagnosisView';
import { ProblemList } from './ProblemList';

export function ErrorsScreen(): ReactNode {
  const hasLog = useWorkspace(({ revision }) => revision.inputs.some(isLog));
  const diagnoses = useQuery('explain');
  const wanted = useView(({ route }) => Number(route[1] ?? 1) - 1);
  const chosen = diagnoses?.[wanted] ?? diagnoses?.[0];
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
        </aside>
      )}
    </main>
  );
}
