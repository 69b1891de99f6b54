import { useEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { NEWEST_API } from '../../../platform/releases';
import type { WorkspaceApp } from '../../../simulation/binder/run/runScenario';
import { throughPipe } from '../../../simulation/binder/run/throughPipe';
import { WIFI_CALL } from '../../../simulation/binder/stories/coldStart';
import { COLD_START, PIPE } from '../../../simulation/binder/stories/course';
import { ONE_CALL } from '../../../simulation/binder/stories/firstCall';
import { FREE_PLAY } from '../../../simulation/binder/stories/playground';
import type { Scenario } from '../../../simulation/binder/scenario';
import { userSpaceFor } from '../../../simulation/binder/userspace/flavour';
import type { FollowedCall } from '../../../workspace/code/followCall';
import type { FollowRequest } from '../../../workspace/code/followRequest';
import { FOLLOW, showPanel, useBinder } from '../../state/binderStore';
import { cue, usePlayer } from '../../state/player';
import { showRoute, useView } from '../../state/viewStore';
import { track, useWorkspace } from '../../state/workspaceStore';
import { inWorker } from '../../worker/bridge';
import { coldStartCall } from './coldStartCall';
import { followedProgramme, programmeOf, type Programme } from './programme';
import { showOf, type Show } from './watching';

export interface Players {
  /** The installed packages that can play the app. */
  packageNames: string[];
  app: WorkspaceApp | undefined;
}

export function usePlayers(): Players {
  const packages = useWorkspace(({ evaluation }) => evaluation?.packages);
  const packageName = useBinder((state) => state.packageName);
  return useMemo(() => {
    const apps = (packages ?? []).flatMap(({ name, computed }) =>
      computed?.presence === 'installed' && computed.uid !== null
        ? { name, uid: computed.uid, groups: computed.processGroups, grants: computed.grants }
        : [],
    );
    const app = apps.find(({ name }) => name === packageName) ?? apps[0];
    return { packageNames: apps.map(({ name }) => name), app };
  }, [packages, packageName]);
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

/** The cold start and a followed call are told with a real method of the device's release. */
async function withRealCall(
  plain: Programme,
  request: FollowRequest | undefined,
  isFollowed: boolean,
  userSpace: Scenario['userSpace'],
): Promise<Programme> {
  if (!request || plain.id !== COLD_START.id) return plain;
  const { revision } = useWorkspace.getState();
  const call = (await inWorker((core, pack) =>
    core.query(pack(revision), 'followCall', [request, userSpace]),
  )) as FollowedCall;
  return isFollowed ? followedProgramme(call) : programmeOf(plain.id, userSpace, call.guarded, null);
}

/** Runs the chosen scenario in the worker, again whenever it or the app's grants change. */
export function useShow({ app }: Players): Show | null {
  const id = useTopic();
  const evaluation = useWorkspace((state) => state.evaluation);
  const userSpace = useBinder((state) => state.userSpace) ?? userSpaceFor(evaluation?.api ?? NEWEST_API);
  const own = useBinder((state) => state.ownScenario);
  const service = useBinder((state) => state.service);
  const followed = useBinder((state) => (id === FOLLOW ? state.followed : null));
  const plain = useMemo(() => (id ? programmeOf(id, userSpace, WIFI_CALL, own) : null), [id, userSpace, own]);
  const interventions = useBinder((state) => state.interventions[followed ? FOLLOW : (plain?.id ?? '')]);
  const [show, setShow] = useState<Show | null>(null);
  const wanted = usePlayer((state) => state.wanted);

  useEffect(() => {
    if (!evaluation || !plain) return undefined;
    let isWanted = true;
    void track(async () => {
      const programme = await withRealCall(
        plain,
        followed ?? coldStartCall(service, app),
        followed !== null,
        userSpace,
      );
      const scenario = interventions?.length ? { ...programme.scenario, interventions } : programme.scenario;
      const run = await inWorker((core) => core.runScenario(scenario, programme.followed?.player ?? app));
      if (!isWanted) return;
      const next = showOf(programme, scenario, programme.id === PIPE.id ? throughPipe(run) : run);
      const stops = next.stopSteps.filter((stop) => stop >= 0);
      const opening = { step: next.opening, depth: programme.depth };
      // The player and the run must change in one render, or a step of one would be looked up in the other.
      const startsNow = followed !== null && usePlayer.getState().cued === null && !wanted;
      flushSync(() => {
        cue(JSON.stringify(programme.scenario) + programme.id, opening, stops, next.run.steps.length);
        if (startsNow) usePlayer.setState({ isPlaying: true });
        setShow(next);
      });
    });
    return () => {
      isWanted = false;
    };
  }, [plain, followed, service, userSpace, interventions, app, evaluation, wanted]);
  return show;
}
