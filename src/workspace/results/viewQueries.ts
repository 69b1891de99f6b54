import { compareProcesses, type ProcessComparison } from '../../analysis/compareProcesses';
import { permissionLinks } from '../../analysis/permissionLinks';
import { permissionRecipe, type Recipe, type RecipeRequest } from '../../analysis/permissionRecipe';
import { compareText } from '../../base/collections';
import { loadPlatform } from '../../platform/platform';
import type { Decision, Scenario } from '../../simulation/binder/scenario';
import { filesystemOf } from '../../simulation/files/filesystem';
import { writePackagesList } from '../../simulation/packages/packagesListFile';
import { runDaemon, type DaemonRun } from '../../simulation/process/daemon';
import type { LaunchStory } from '../../simulation/process/launch';
import type { CallChain } from '../code/callChain';
import type { FollowedCall } from '../code/followCall';
import type { FollowRequest } from '../code/followRequest';
import type { Diagnosis } from '../explain/diagnosis';
import { acrossReleases } from './acrossReleases';
import { ask, identityOf } from './ask';
import { editedPatch } from './editedPatch';
import { eventsOf, Replay, replay } from '../replay/replay';
import type { Action } from '../workspace';

const MOST_VERSIONS = 8;

/** What the screens ask of a device, beyond its evaluation. Each returns plain data. */
export const QUERIES = {
  ask,

  acrossReleases,

  explain: async (replay: Replay): Promise<Diagnosis[]> => (await import('../explain/explainLogs')).explainLogs(replay),

  permissionNames: ({ device }: Replay): string[] => [...device.permissions.keys()].sort(compareText),

  paths: ({ device }: Replay): string[] => filesystemOf(device).listed.map(({ path }) => path),

  launch: async (
    replay: Replay,
    name: string,
    process: { name?: string; isIsolated?: boolean },
  ): Promise<LaunchStory | null> => (await import('../selinux/queries')).launchOf(replay, name, process),

  serviceNames: async (replay: Replay): Promise<string[]> => (await import('../selinux/queries')).serviceNames(replay),

  binderPolicy: async (replay: Replay, who: string, service: string): Promise<Decision[]> =>
    (await import('../selinux/queries')).binderPolicy(replay, who, service),

  callChain: async (replay: Replay, request: FollowRequest): Promise<CallChain> =>
    (await (await import('../code/callChain')).traceCall(replay, request)).chain,

  permissionMethods: async (replay: Replay): Promise<Map<string, string[]>> =>
    (await import('../code/permissionMethods')).permissionMethods(replay),

  followCall: async (replay: Replay, request: FollowRequest, userSpace: Scenario['userSpace']): Promise<FollowedCall> =>
    (await import('../code/followCall')).followCall(replay, request, userSpace),

  compare: (replay: Replay, whos: string[]): ProcessComparison =>
    compareProcesses(
      replay.device,
      whos.flatMap((who) => identityOf(replay, who) ?? []),
    ),

  links: ({ device }: Replay, permission: string): ReturnType<typeof permissionLinks> =>
    permissionLinks(device, permission),

  recipe: async ({ device }: Replay, request: RecipeRequest): Promise<Recipe | string> =>
    permissionRecipe(await loadPlatform(device.platform.api), request),

  editedPatch,

  packagesList: ({ device }: Replay): string => writePackagesList(device),

  /** The daemon starts at boot, or a few changes back on a device with a long history. */
  daemon({ setUp }: Replay, actions: Action[], gid: number, watchesAgain: boolean): DaemonRun {
    const events = eventsOf(setUp, actions);
    const start = Math.max(0, events.length - MOST_VERSIONS);
    const again = replay(setUp, events.slice(0, start));
    const versions = [{ cause: 'The daemon starts', text: writePackagesList(again.device) }];
    for (const event of events.slice(start)) {
      again.apply(event);
      const text = writePackagesList(again.device);
      if (text !== versions.at(-1)?.text) versions.push({ cause: again.history.at(-1)?.title ?? '', text });
    }
    return runDaemon(versions, gid, watchesAgain);
  },
};

export type QueryName = keyof typeof QUERIES;
export type QueryArguments<Name extends QueryName> =
  Parameters<(typeof QUERIES)[Name]> extends [Replay, ...infer Rest] ? Rest : never;
export type QueryResult<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;
