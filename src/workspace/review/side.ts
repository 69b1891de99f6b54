import type { Side } from '../../analysis/review/change';
import { declarationsOf } from '../../simulation/packages/registry';
import { eventsOf, replay } from '../replay/replay';
import { Assessor, type Evaluation } from '../results/assessor';
import { setUpDevice } from '../setup/setUpDevice';
import type { Workspace } from '../workspace';

export interface EvaluatedSide extends Side {
  workspace: Workspace;
  evaluation: Evaluation;
}

export async function sideOf(workspace: Workspace): Promise<EvaluatedSide> {
  const ready = await setUpDevice(workspace);
  const replayed = replay(ready, eventsOf(ready, workspace.actions));
  const { device } = replayed;
  const evaluation = new Assessor(replayed).evaluate();
  const { packages, findings, bootFailure, code } = evaluation;
  const failed = [...device.absent.values()].flatMap(({ app, error }) =>
    error ? [...declarationsOf(device, app)] : [],
  );
  const declarations = new Map([...failed, ...device.permissions]);
  const builds = new Map(
    evaluation.assumptions.flatMap(({ name, project, targetSdk }) => {
      const open = project?.open.find(({ key }) => key === 'targetSdk' && targetSdk.origin === 'assumed');
      return project ? [[name.value, { ...project, unreadTarget: open?.source }]] : [];
    }),
  );
  const assumedTargets = new Map(
    evaluation.assumptions.flatMap(({ name, file, targetSdk }) =>
      targetSdk.origin === 'assumed' ? [[name.value, file]] : [],
    ),
  );
  return { workspace, evaluation, device, packages, findings, builds, assumedTargets, code, bootFailure, declarations };
}
