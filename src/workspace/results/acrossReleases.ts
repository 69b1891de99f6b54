import { packageFindings } from '../../analysis/packageFindings';
import { accountFor } from '../../analysis/accounts';
import type { Finding } from '../../analysis/finding';
import { problemsOf } from '../../analysis/verdict/bands';
import { API_LEVELS } from '../../platform/releases';
import type { ObtainedBy } from '../../simulation/consent/obtainedBy';
import type { Grant } from '../../simulation/packages/grants';
import { gidsOf } from '../../simulation/packages/linuxGroups';
import { viewAbsent, viewInstalled } from '../../simulation/packages/viewPackage';
import { eventsOf, replay, type Replay } from '../replay/replay';
import { setUpDevice } from '../setup/setUpDevice';
import type { Action, Workspace } from '../workspace';

/** What becomes of one request on one release. `absent`: it is not requested there, or does not exist. */
export interface ReleaseAnswer {
  obtainedBy: ObtainedBy | 'absent';
  gids: number[];
  /** Of a switch in Settings. */
  isOnByDefault?: boolean;
}

export interface ReleaseColumn {
  api: number;
  answers: Map<string, ReleaseAnswer>;
  /** The app's worst error there, or else the worst warning that breaks something. */
  problem?: Finding;
}

export interface AcrossReleases {
  name: string;
  columns: ReleaseColumn[];
  isMinimumAssumed: boolean;
  /** An app has one target, so one that is assumed to follow the device is held at its present value by this. */
  pins: Action[];
}

// AndroidX runs on nothing older, so few apps do.
const USUAL_MINIMUM = 21;

function answerOf({ obtainedBy, state, linuxGroups, setting }: Grant): ReleaseAnswer {
  if (obtainedBy === 'never' && (state === 'dropped' || state === 'unknown')) return { obtainedBy: 'absent', gids: [] };
  return { obtainedBy, gids: obtainedBy === 'never' ? [] : gidsOf(linuxGroups), isOnByDefault: setting?.isOnByDefault };
}

async function columnOf({ inputs, actions }: Workspace, name: string, api: number): Promise<ReleaseColumn> {
  const setUp = await setUpDevice({ inputs, actions: [...actions, { type: 'set-device', changes: { api } }] });
  const { device, user } = replay(setUp, eventsOf(setUp, actions));
  const [absent, installed] = [device.absent.get(name), viewInstalled(device, name, user)];
  const computed =
    absent && (absent.error || !installed) ? viewAbsent(device, absent.app, absent.error, user) : installed;
  // A device's list is of one release, so it is compared with none of these.
  const account = accountFor(device, { name, computed: computed ?? null, observed: null }, () => undefined);
  return {
    api,
    answers: new Map(computed?.grants.map((grant) => [grant.name, answerOf(grant)])),
    problem: problemsOf(account, packageFindings(account, device)).find(
      ({ severity, breaks }) => severity === 'error' || breaks,
    ),
  };
}

/** Replays the workspace on each release from the app's minimum. Null for a package that has no manifest here. */
export async function acrossReleases(
  { setUp }: Replay,
  actions: Action[],
  name: string,
): Promise<AcrossReleases | null> {
  const built = [...setUp.apps.values()].findLast(({ app }) => app.name === name);
  if (!built) return null;
  const { file, targetSdk } = built.assumptions;
  const pins: Action[] =
    targetSdk.origin === 'assumed' ? [{ type: 'set-app', file, changes: { targetSdk: targetSdk.value } }] : [];
  const oldest = Math.min(built.app.minSdk ?? USUAL_MINIMUM, targetSdk.value, setUp.platform.api);
  const columns: ReleaseColumn[] = [];
  for (const api of API_LEVELS.filter((level) => level >= oldest))
    columns.push(await columnOf({ inputs: setUp.inputs, actions: [...actions, ...pins] }, name, api));
  return { name, columns, isMinimumAssumed: built.app.minSdk === undefined, pins };
}
