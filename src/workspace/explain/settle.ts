import type { PackageAccount } from '../../analysis/accounts';
import type { Problem } from '../../analysis/explain/distinctProblems';
import { packageOf } from '../../analysis/explain/reading';
import type { ErrorKind } from '../../formats/log/wordings/wording';
import type { Replay } from '../replay/replay';
import type { Evaluation } from '../results/assessor';
import type { Settlement } from './diagnosis';
import { settleByFindings, settleComponent, settleFile, settleInstall, settleServiceType } from './settleRequests';
import { settleDenial } from './settleDenial';
import { settleNetwork, settlePermission } from './settlePermission';
import type { Case, Settler } from './settler';
import { settleVisibility } from './settleVisibility';
import { settleWait } from './settleWait';

const SETTLERS: Partial<Record<ErrorKind, Settler>> = {
  'permission-missing': settlePermission,
  'special-access-off': settlePermission,
  'network-denied': settleNetwork,
  'foreground-service-type': settleServiceType,
  'not-exported': settleComponent,
  'uri-not-granted': settleComponent,
  'not-visible': settleVisibility,
  'file-denied': settleFile,
  'selinux-denied': settleDenial,
  'install-failed': settleInstall,
  'binder-wait': settleWait,
  'merge-failed': (facts) => settleByFindings(facts, /merge/),
  'allowlist-missing': (facts) => settleByFindings(facts, /allowlist/),
};

const appsOf = ({ packages }: Evaluation): PackageAccount[] =>
  packages.filter(({ computed }) => computed && !computed.app.recorded);

/** The package that the log names, or a build of it with a suffix. A log that names none is taken to be of the only app. */
function accountOf({ facts }: Problem, evaluation: Evaluation): PackageAccount | undefined {
  const name = packageOf(facts);
  const [{ packages }, apps] = [evaluation, appsOf(evaluation)];
  if (name)
    return (
      packages.find((each) => each.name === name) ??
      apps.find(
        (each) =>
          name.startsWith(`${each.name}.`) || each.name.startsWith(`${name}.`) || each.name.startsWith('unnamed.'),
      )
    );
  const uid = Number(facts.uid);
  const onDevice = packages.filter(
    ({ computed, observed }) => (computed?.app.recorded ? computed.uid : observed?.entry.uid) === uid,
  );
  if (onDevice.length === 1) return onDevice[0];
  return apps.length === 1 && !(uid < 10000) ? apps[0] : undefined;
}

const SETTLED_BY_THE_DEVICE: ErrorKind[] = ['selinux-denied', 'binder-wait', 'allowlist-missing'];

/** Why the loaded apps say nothing of a problem, and what would help. */
export function whyNoApp(problem: Problem, kind: ErrorKind, evaluation: Evaluation): string | undefined {
  const [name, apps] = [packageOf(problem.facts), appsOf(evaluation).length];
  if (apps === 0 || SETTLED_BY_THE_DEVICE.includes(kind) || accountOf(problem, evaluation)) return undefined;
  if (name) return `The log is about ${name}, which is not loaded. Add its project, manifest or APK.`;
  if (apps === 1) return undefined;
  return `The log does not say which of the ${apps} loaded apps it is about. Paste it with the line that starts with "Process:".`;
}

export async function settle(
  problem: Problem & Pick<Case, 'permissions' | 'possibilities' | 'file'> & { kind: ErrorKind },
  replay: Replay,
  evaluation: Evaluation,
): Promise<Settlement | undefined> {
  const app = accountOf(problem, evaluation)?.computed ?? undefined;
  return SETTLERS[problem.kind]?.({ ...problem, form: problem.wording.form, app, replay, evaluation });
}
