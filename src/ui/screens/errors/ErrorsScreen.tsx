import { Bug, ClipboardPaste } from 'lucide-react';
import type { ReactNode } from 'react';
import { groupBy } from '../../../base/collections';
import { isLog } from '../../../formats/intake/inputFile';
import type { Diagnosis } from '../../../workspace/explain/diagnosis';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { Invitation } from '../../kit/Invitation';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';
import { AddFiles } from '../../parts/files/AddFiles';
import { ExampleButton } from '../../parts/files/ExampleButton';
import { useQuery } from '../../state/useQuery';
import { showDialog, useView } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';
import { DiagnosisView } from './DiagnosisView';
import { WEIGHTS } from './weights';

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

function ProblemList({ diagnoses, chosen }: { diagnoses: Diagnosis[]; chosen: Diagnosis | undefined }): ReactNode {
  const groups = groupBy(diagnoses.entries(), ([, { weight }]) => weight);
  return (
    <nav aria-label="Problems" className="p-2">
      {[...groups].map(([weight, entries]) => (
        <section key={weight} className="mb-2">
          <h2 className="px-2 py-1.5 eyebrow">
            {WEIGHTS[weight].heading} · {entries.length}
          </h2>
          {entries.map(([index, diagnosis]) => (
            <a
              key={index}
              href={`#/errors/${index + 1}`}
              aria-current={diagnosis === chosen ? 'true' : undefined}
              onClick={() => scrollTo(0, 0)}
              className={classes(
                'flex gap-2 rounded-md px-2 py-1.5',
                diagnosis === chosen ? 'bg-accent-soft' : 'hover:bg-hover',
              )}
            >
              <StatusIcon status={WEIGHTS[weight].status} className="mt-0.5" />
              <span className="min-w-0 flex-1 wrap-anywhere">
                <Prose>{diagnosis.title}</Prose>
                {diagnosis.package && <code className="block text-xs text-muted">{diagnosis.package}</code>}
              </span>
              {diagnosis.count > 1 && <span className="text-sm text-muted tabular-nums">×{diagnosis.count}</span>}
            </a>
          ))}
        </section>
      ))}
    </nav>
  );
}
