import { callersOf } from '../../analysis/code/codeUsers';
import { guardFinderOn } from '../../analysis/checkedBy';
import { stateWords } from '../../analysis/verdict/bands';
import { unique, uniqueBy } from '../../base/collections';
import { shortMember } from '../../platform/code/descriptors';
import { Routes, type Route } from '../../platform/code/routes';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { SOCKET_GROUPS, SOCKET_KINDS } from '../../simulation/files/askSocket';
import { openingsByGid } from '../../simulation/files/openings';
import { viewInstalled, type InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Replay } from '../replay/replay';
import { ANY_APP, type Question } from '../results/question';
import type { FollowRequest } from './followRequest';

export interface Link {
  role: 'caller' | 'method' | 'binder' | 'system call' | 'service' | 'provider' | 'kernel' | 'permission';
  name: string;
  note?: string;
}

/** From the app's code to the permission. */
export interface CallChain {
  permission: string;
  links: Link[];
  /** Set where the kernel checks a gid. The system call is then played in place of a binder call. */
  question?: Question;
  /** No method that needs the permission is known, so the chain only asks whether it is held. */
  isGeneral: boolean;
  /** What the app's code refers to and the stage can play, each with the method that is played. */
  playable: { api: string; method: string }[];
}

export interface Traced {
  chain: CallChain;
  route: Route;
  routes: Routes;
  /** The methods that could be followed, the app's own first. */
  methods: string[];
  installed?: InstalledPackage;
}

/** What a gid of the permission opens, as a question for the kernel. */
function systemCallOf(
  { device }: Replay,
  permission: string,
  who: string,
): { question: Question; links: Link[] } | undefined {
  const openings = openingsByGid(device);
  for (const { name, gid } of device.gidTable.byPermission.get(permission)?.toReversed() ?? []) {
    const [opening] = openings.get(gid ?? -1) ?? [];
    if (!opening) continue;
    const socket = SOCKET_KINDS.find((kind) => SOCKET_GROUPS[kind][1] === opening.what);
    const access = opening.access.includes('write') ? 'write' : 'read';
    return {
      question: socket ? { kind: 'socket', who, socket } : { kind: 'file', who, path: opening.what, access },
      links: [
        { role: 'system call', name: socket ? 'socket()' : `open("${opening.what}")` },
        { role: 'kernel', name: `${name}, gid ${gid}` },
      ],
    };
  }
  return undefined;
}

export async function traceCall(replay: Replay, request: FollowRequest): Promise<Traced> {
  const { permission, packageName, method } = request;
  const { device, setUp, user } = replay;
  const { api } = device.platform;
  const installed = viewInstalled(device, packageName ?? '', user) ?? undefined;
  const account = installed && setUp.assessCode?.(installed, device)?.account;
  const callers = account ? callersOf(account, permission) : [];
  const guards = guardFinderOn(device, setUp.findGuards)(permission);
  const routes = await Routes.load(api);
  const known = routes.of(permission, guards, installed?.app.targetSdk ?? api);
  const isOfApp = device.permissions.get(permission)?.owner.name !== FRAMEWORK_PACKAGE;
  const kind = (isOfApp && guards[0]?.kind) || 'system';

  const used = callers.flatMap(({ caller, use }) => {
    const route =
      use.kind === 'provider'
        ? known.find((each) => each.method.startsWith('ContentResolver.'))
        : (known.find(({ descriptor }) => descriptor === use.api) ??
          known.find((each) => !each.descriptor && each.method === shortMember(use.api)));
    return route ? { caller, use, route } : [];
  });
  const choices = [...used, ...known.map((route) => ({ caller: undefined, use: undefined, route }))];
  const isAsked = (each: { caller?: string }): boolean => each.caller !== undefined && each.caller === request.caller;
  const wanted = choices.filter((each) => each.route.method === method);
  const { caller, use, route } = (wanted.length > 0 ? wanted : choices).find(isAsked) ??
    wanted[0] ??
    choices[0] ?? { route: routes.general(kind) };

  const grant = installed?.grants.find(({ name }) => name === permission);
  const last: Link = {
    role: 'permission',
    name: permission,
    note: grant ? stateWords(grant) : installed && 'not requested',
  };
  const start = (from: string | undefined, name: string, note?: string): Link[] => [
    ...(from ? [{ role: 'caller', name: shortMember(from), note } as const] : []),
    { role: 'method', name },
  ];
  // DownloadManager needs INTERNET too, but what the permission is for is the socket.
  const isServed = guards.some((guard) => guard.kind === 'service') && known.length > 0;
  const systemCall = isServed ? undefined : systemCallOf(replay, permission, installed?.app.name ?? ANY_APP);
  const direct =
    callers.find(isAsked) ??
    callers.find(({ use }) => /^Ljavax?\//.test(use.api)) ??
    callers.find(({ use }) => use.kind === 'method');
  const isProvider = route.interface.endsWith('IContentProvider');
  const links: Link[] = systemCall
    ? [...(direct ? start(direct.caller, shortMember(direct.use.api)) : []), ...systemCall.links]
    : [
        ...start(caller, route.method, use?.kind === 'provider' ? 'names its URI' : undefined),
        { role: 'binder', name: `${route.interface.replace(/.*\./, '')}.${route.binder}` },
        { role: isProvider ? 'provider' : 'service', name: route.place },
      ];
  const isGeneral = !systemCall && choices.length === 0 && kind === 'system';
  const playable = uniqueBy(systemCall ? [] : used, (each) => each.use.api).map((each) => ({
    api: each.use.api,
    method: each.route.method,
  }));
  return {
    chain: { permission, links: [...links, last], question: systemCall?.question, isGeneral, playable },
    route,
    routes,
    methods: unique(choices.map((each) => each.route.method)),
    installed,
  };
}
