import { ArrowRight } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Verdict } from '../../analysis/capture/verdict';
import { holdsCapture, isOnlyCapture, type InputFile } from '../../formats/intake/inputFile';
import { classes } from '../kit/classes';
import { Prose } from '../kit/Prose';
import { StatusIcon } from '../kit/Status';
import { useWorkspace } from '../state/workspaceStore';
import { inWorker } from '../worker/bridge';

const verdicts = new WeakMap<InputFile[], Promise<Verdict | undefined>>();

/** If it fails, the capture's own screen says why. */
function verdictOn(inputs: InputFile[]): Promise<Verdict | undefined> {
  const verdict =
    verdicts.get(inputs) ??
    inWorker((core, pack) => core.inspect(pack(useWorkspace.getState().revision))).then(
      (found) => found.verdict,
      () => undefined,
    );
  verdicts.set(inputs, verdict);
  return verdict;
}

/** Leads from another screen to the capture. A bugreport opens on its packages, so a hang in it is told here. */
export function CaptureBar(): ReactNode {
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const hasApps = useWorkspace(({ evaluation }) => Boolean(evaluation?.packages.length));
  const [found, setFound] = useState<{ inputs: InputFile[]; verdict?: Verdict }>();
  useEffect(() => {
    const isReport = (file: InputFile): boolean => holdsCapture(file) && !isOnlyCapture(file);
    if (inputs.some(isReport)) void verdictOn(inputs).then((verdict) => setFound({ inputs, verdict }));
  }, [inputs]);
  if (!inputs.some(holdsCapture)) return null;
  const { status, headline = '' } = (found?.inputs === inputs && found.verdict) || {};
  const isFault = status === 'error' || status === 'warning';
  const plain = hasApps ? 'These files hold a binder capture too.' : 'These files hold a binder capture, and no app.';
  return (
    <a
      href="#/binder/capture"
      className={classes(
        'flex shrink-0 items-center gap-1.5 border-b px-4 py-1.5 text-sm',
        status === 'error' ? 'bg-bad-soft' : isFault ? 'bg-warn-soft' : 'bg-panel',
      )}
    >
      {isFault && <StatusIcon status={status} size={14} />}
      <span className="min-w-0 wrap-anywhere">
        <span className={classes(isFault && 'font-semibold')}>
          <Prose>{isFault ? headline : plain}</Prose>
        </span>{' '}
        <span className="link">See who waits on whom</span>
      </span>
      <ArrowRight size={14} aria-hidden className="shrink-0 text-accent" />
    </a>
  );
}
