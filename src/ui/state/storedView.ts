import { readScenario } from '../../simulation/binder/readScenario';
import type { StoredView } from '../../workspace/stored/format';
import { useBinder } from './binderStore';
import { usePlayer } from './player';
import { showRoute, useView } from './viewStore';

export function currentView(): StoredView {
  const { route, selection, focus, search, filter, question, processes } = useView.getState();
  const { packageName, service, followed, userSpace, ownScenario, interventions } = useBinder.getState();
  const { step, depth, cued } = usePlayer.getState();
  return {
    route: route.join('/'),
    selection: selection ?? undefined,
    focus: focus ?? undefined,
    search,
    filter,
    question: question ?? undefined,
    processes,
    binder: {
      ...(cued !== null && route[0] === 'binder' && { step, depth }),
      packageName: packageName ?? undefined,
      service: service ?? undefined,
      followed: followed ?? undefined,
      userSpace: userSpace ?? undefined,
      scenario: ownScenario ? JSON.stringify(ownScenario) : undefined,
      interventions,
    },
  };
}

/** The address is left as it is, so that a link stays in the address bar. */
export function applyView({
  route,
  selection,
  focus,
  search = '',
  filter = 'all',
  question,
  processes = [],
  binder = {},
}: StoredView): void {
  const scenario = binder.scenario === undefined ? undefined : readScenario(binder.scenario);
  useView.setState({
    selection: selection ?? null,
    source: null,
    focus: focus ?? null,
    search,
    filter,
    question: question ?? null,
    processes,
  });
  if (route !== undefined) showRoute(route);
  useBinder.setState({
    packageName: binder.packageName ?? null,
    service: binder.service ?? null,
    followed: binder.followed ?? null,
    userSpace: binder.userSpace ?? null,
    ownScenario: scenario && 'value' in scenario ? scenario.value : null,
    interventions: binder.interventions ?? {},
  });
  usePlayer.setState({
    cued: null,
    wanted: binder.step === undefined ? null : { step: binder.step, depth: binder.depth },
  });
}
