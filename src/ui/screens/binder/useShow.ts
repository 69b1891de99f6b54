import { useEffect, useMemo, useState } from 'react';
import { NEWEST_API } from '../../../platform/releases';
import type { WorkspaceApp } from '../../../simulation/binder/run/runScenario';
import type { Scenario } from '../../../simulation/binder/scenario';
import { GUARDED_CALLS, WIFI_CALL, type GuardedCall } from '../../../simulation/binder/stories/coldStart';
import { findStop } from '../../../simulation/binder/stories/lessons';
import { SET_UP } from '../../../simulation/binder/stories/parts';
import type { Run } from '../../../simulation/binder/timeline';
import { useBinder } from '../../state/binderStore';
import { cue, usePlayer } from '../../state/player';
import { useView } from '../../state/viewStore';
import { track, useWorkspace } from '../../state/workspaceStore';
import { inWorker } from '../../worker/bridge';
import { programmeOf, type Programme } from './programme';

/** A programme with its finished run. */
export interface Show {
  programme: Programme;
  /** With the user's interventions. */
  scenario: Scenario;
  run: Run;
  /** The step of each of the lesson's stops, or -1 where free play has taken it away. */
  stopSteps: number[];
}

export interface Cast {
  /** The installed packages that can play the app. */
  packageNames: string[];
  app: WorkspaceApp | undefined;
  guarded: GuardedCall;
}

const FIRST_MODERN_API = 30;

export function useCast(): Cast {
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

/** Runs the chosen scenario in the worker, again whenever it or the app's grants change. */
export function useShow({ app, guarded }: Cast): Show | null {
  const id = useView(({ route }) => route[1]);
  const api = useWorkspace(({ evaluation }) => evaluation?.api ?? NEWEST_API);
  const userSpace = useBinder((state) => state.userSpace) ?? (api >= FIRST_MODERN_API ? 'android-15' : 'android-9');
  const own = useBinder((state) => state.ownScenario);
  const programme = useMemo(() => programmeOf(id, userSpace, guarded, own), [id, userSpace, guarded, own]);
  const interventions = useBinder((state) => state.interventions[programme.id]);
  const [show, setShow] = useState<Show | null>(null);
  const isReady = useWorkspace(({ evaluation }) => evaluation !== null);
  const wanted = usePlayer((state) => state.wanted);

  useEffect(() => {
    if (!isReady) return undefined;
    let isWanted = true;
    const scenario = interventions?.length ? { ...programme.scenario, interventions } : programme.scenario;
    void track(async () => {
      const run = await inWorker((core) => core.runScenario(scenario, app));
      if (!isWanted) return;
      const next = { programme, scenario, run, stopSteps: programme.stops.map((stop) => findStop(run, stop)) };
      cue(JSON.stringify(programme.scenario) + programme.id, programme.depth, openingStep(next), run);
      setShow(next);
    });
    return () => {
      isWanted = false;
    };
  }, [programme, interventions, app, isReady, wanted]);
  return show;
}

/** A lesson opens at its first answer, and a story after its set-up. */
function openingStep({ run: { chapters }, stopSteps }: Show): number {
  return Math.max(0, stopSteps[0] ?? (chapters[0]?.title === SET_UP ? (chapters[1]?.firstStep ?? 0) : 0));
}
