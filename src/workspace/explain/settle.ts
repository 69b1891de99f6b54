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

/** The package that the log names, or a build of it with a suffix. A log that names none is taken to be of the only app. */
function accountOf({ facts }: Problem, { packages }: Evaluation): PackageAccount | undefined {
  const name = packageOf(facts);
  const apps = packages.filter(({ computed }) => computed && !computed.app.recorded);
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

export async function settle(
  problem: Problem & Pick<Case, 'permissions' | 'possibilities' | 'file'> & { kind: ErrorKind },
  replay: Replay,
  evaluation: Evaluation,
): Promise<Settlement | undefined> {
  const app = accountOf(problem, evaluation)?.computed ?? undefined;
  return SETTLERS[problem.kind]?.({ ...problem, form: problem.wording.form, app, replay, evaluation });
}
