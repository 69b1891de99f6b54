import { create } from 'zustand';
import { readScenario } from '../../simulation/binder/readScenario';
import type { Intervention, Scenario } from '../../simulation/binder/scenario';
import type { FollowRequest } from '../../workspace/code/followRequest';
import { usePlayer } from './player';
import { go, useView } from './viewStore';

/** What the user has chosen on the Binder screen. It outlives a visit to another screen. */
interface BinderState {
  /** Set only by a link that names one. Null: the one nearest to the workspace's release. */
  userSpace: Scenario['userSpace'] | null;
  /** The package that plays the app, and the service that a link has it call. Null: a default choice. */
  packageName: string | null;
  service: string | null;
  followed: FollowRequest | null;
  ownScenario: Scenario | null;
  /** The text in the scenario editor, while that is open. */
  draft: string | null;
  /** Free play, for each scenario that the user has cut into. */
  interventions: Record<string, Intervention[]>;
  /** What stands beside the stage. There is room for one. */
  panel: 'course' | 'inspect' | 'play' | null;
  lastTopic: string | null;
}

export const OWN_SCENARIO = 'own';
export const FOLLOW = 'follow';

export const useBinder = create<BinderState>(() => ({
  userSpace: null,
  packageName: null,
  service: null,
  followed: null,
  ownScenario: null,
  draft: null,
  interventions: {},
  panel: null,
  lastTopic: null,
}));

export function showPanel(panel: BinderState['panel']): void {
  useBinder.setState({ panel });
}

export function togglePanel(panel: BinderState['panel']): void {
  showPanel(useBinder.getState().panel === panel ? null : panel);
}

export function setInterventions(id: string, interventions: Intervention[]): void {
  useBinder.setState((state) => ({ interventions: { ...state.interventions, [id]: interventions } }));
}

/** Opens the stage on any scenario, such as a story built with a log's own names. Links and saved work keep it. */
export function openScenario({ interventions = [], ...ownScenario }: Scenario): void {
  useBinder.setState({ ownScenario, draft: null });
  setInterventions(OWN_SCENARIO, interventions);
  go(`binder/${OWN_SCENARIO}`);
}

/** Opens a scenario that the user wrote. One with a fault opens in the editor, which says what is wrong. */
export function openScenarioText(text: string): void {
  const result = readScenario(text);
  if ('value' in result) openScenario(result.value);
  else {
    useBinder.setState({ draft: text });
    if (useView.getState().route[0] !== 'binder') go('binder');
  }
}

/** Plays a call that needs a permission from its start. */
export function followOnStage(followed: FollowRequest): void {
  useBinder.setState({ followed, userSpace: null });
  setInterventions(FOLLOW, []);
  usePlayer.setState({ cued: null });
  go(`binder/${FOLLOW}`);
}

export function refollow(changes: Partial<FollowRequest>): void {
  useBinder.setState(({ followed }) => ({ followed: followed && { ...followed, ...changes } }));
}

export function showInBinder(packageName: string): void {
  useBinder.setState({ packageName, service: null });
  go('binder/cold-start');
}
