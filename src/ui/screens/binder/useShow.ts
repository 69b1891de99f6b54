import { useEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { NEWEST_API } from '../../../platform/releases';
import type { WorkspaceApp } from '../../../simulation/binder/run/runScenario';
import { throughPipe } from '../../../simulation/binder/run/throughPipe';
import { GUARDED_CALLS, WIFI_CALL, type GuardedCall } from '../../../simulation/binder/stories/coldStart';
import { COLD_START, PIPE } from '../../../simulation/binder/stories/course';
import { ONE_CALL } from '../../../simulation/binder/stories/firstCall';
import { FREE_PLAY } from '../../../simulation/binder/stories/playground';
import { userSpaceFor } from '../../../simulation/binder/userspace/flavour';
import { showPanel, useBinder } from '../../state/binderStore';
import { cue, usePlayer } from '../../state/player';
import { showRoute, useView } from '../../state/viewStore';
import { track, useWorkspace } from '../../state/workspaceStore';
import { inWorker } from '../../worker/bridge';
import { programmeOf } from './programme';
import { showOf, type Show } from './watching';

export interface Players {
  /** The installed packages that can play the app. */
  packageNames: string[];
  app: WorkspaceApp | undefined;
  guarded: GuardedCall;
}

export function usePlayers(): Players {
  const packages = useWorkspace(({ evaluation }) => evaluation?.packages);
  const packageName = useBinder((state) => state.packageName);
  const service = useBinder((state) => state.service);
  return useMemo(() => {
    const apps = (packages ?? []).flatMap(({ name, computed }) =>
      computed?.presence === 'installed' && computed.uid !== null
        ? { name, uid: computed.uid, groups: computed.processGroups, grants: computed.grants }
        : [],
    );
    const app = apps.find(({ name }) => name === packageName) ?? apps[0];
    const guarded =
      GUARDED_CALLS.find((each) => each.service === service) ??
      GUARDED_CALLS.find(({ check }) => app?.grants.some(({ name }) => name === check.permission)) ??
      WIFI_CALL;
    return { packageNames: apps.map(({ name }) => name), app, guarded };
  }, [packages, packageName, service]);
}

/** The address with no topic leads to the last one watched, or the first. A saved step there counts in the cold start. */
function useTopic(): string | undefined {
  const id = useView(({ route }) => route[1]);
  const isBare = useView(({ route }) => route[0] === 'binder' && route[1] === undefined);
  const isReady = useWorkspace(({ evaluation }) => evaluation !== null);
  useEffect(() => {
    const { lastTopic, panel } = useBinder.getState();
    if (id && lastTopic === FREE_PLAY.id && panel === 'play') showPanel(null);
    if (id) useBinder.setState({ lastTopic: id });
    if (id === FREE_PLAY.id) showPanel('play');
    if (!isBare || !isReady) return;
    const route = `binder/${usePlayer.getState().wanted ? COLD_START.id : (lastTopic ?? ONE_CALL.id)}`;
    if (/^#\/binder\/?$/.test(location.hash)) history.replaceState(null, '', `#/${route}`);
    showRoute(route);
  }, [id, isBare, isReady]);
  return id;
}

/** Runs the chosen scenario in the worker, again whenever it or the app's grants change. */
export function useShow({ app, guarded }: Players): Show | null {
  const id = useTopic();
  const api = useWorkspace(({ evaluation }) => evaluation?.api ?? NEWEST_API);
  const userSpace = useBinder((state) => state.userSpace) ?? userSpaceFor(api);
  const own = useBinder((state) => state.ownScenario);
  const programme = useMemo(
    () => (id ? programmeOf(id, userSpace, guarded, own) : null),
    [id, userSpace, guarded, own],
  );
  const interventions = useBinder((state) => state.interventions[programme?.id ?? '']);
  const [show, setShow] = useState<Show | null>(null);
  const isReady = useWorkspace(({ evaluation }) => evaluation !== null);
  const wanted = usePlayer((state) => state.wanted);

  useEffect(() => {
    if (!isReady || !programme) return undefined;
    let isWanted = true;
    const scenario = interventions?.length ? { ...programme.scenario, interventions } : programme.scenario;
    void track(async () => {
      const run = await inWorker((core) => core.runScenario(scenario, app));
      if (!isWanted) return;
      const next = showOf(programme, scenario, programme.id === PIPE.id ? throughPipe(run) : run);
      const stops = next.stopSteps.filter((stop) => stop >= 0);
      const opening = { step: next.opening, depth: programme.depth };
      // The player and the run must change in one render, or a step of one would be looked up in the other.
      flushSync(() => {
        cue(JSON.stringify(programme.scenario) + programme.id, opening, stops, next.run.steps.length);
        setShow(next);
      });
    });
    return () => {
      isWanted = false;
    };
  }, [programme, interventions, app, isReady, wanted]);
  return show;
}
