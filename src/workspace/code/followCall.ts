import { isUsable } from '../../analysis/verdict/bands';
import { getgrnam } from '../../platform/aids';
import { CODE_LEVELS } from '../../platform/code/levels';
import type { Route, Routes } from '../../platform/code/routes';
import { brokerOf, hostOf, quietRefusalOf } from '../../platform/code/usualCalls';
import { shortPermission } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import type { WorkspaceApp } from '../../simulation/binder/run/runScenario';
import type { MethodSpec, Op, Scenario } from '../../simulation/binder/scenario';
import type { GuardedCall } from '../../simulation/binder/stories/coldStart';
import { followedCall, stopsOfCall, type Callee, type Plan } from '../../simulation/binder/stories/followedCall';
import type { Stop } from '../../simulation/binder/stories/stops';
import type { Grant } from '../../simulation/packages/grants';
import type { Replay } from '../replay/replay';
import { ANY_APP } from '../results/question';
import { binderPolicy } from '../selinux/queries';
import { traceCall, type CallChain } from './callChain';
import type { FollowRequest } from './followRequest';

export interface FollowedCall {
  chain: CallChain;
  method: string;
  methods: string[];
  /** The last call alone, for a story that gets there in its own way. */
  guarded: GuardedCall;
  scenario: Scenario;
  stops: Stop[];
  /** Those that the call goes through. */
  objects: string[];
  player: WorkspaceApp;
  /** Whether the app really passes the check, whatever is played. */
  passes: boolean;
  /** What to grant or revoke to change that. Empty where the user cannot. */
  switches: Grant[];
  /** What the app's maker does about a refusal. */
  cure: string;
}

// Any uids of apps would do.
const [ORDINARY_UID, PROVIDER_UID] = [10_010, 10_002];

/** A provider with both permissions is not even handed to an app that has neither. */
const GUARDED_BOTH_WAYS = /^android\.permission\.(?:READ|WRITE)_(CONTACTS|CALL_LOG|CALENDAR)$/;

function cureOf(permission: string, grant: Grant | undefined): string {
  const name = shortPermission(permission);
  if (!grant) return `Request ${name} in the manifest, and make sure that it is granted before this call.`;
  if (grant.obtainedBy === 'prompt')
    return `Check ${name} before each call, and ask with requestPermissions(). The user can take it back at any time.`;
  if (grant.obtainedBy === 'settings')
    return 'Send the user to its switch in Settings, and check it again when they come back.';
  return isUsable(grant)
    ? `Keep the request for ${name} in the manifest.`
    : `The app cannot ask the user for ${name} here. Select it in the graph to see what it takes.`;
}

function checkOf(permission: string, route: Route, api: number, uid: number, app: string): GuardedCall['check'] {
  const { place, alternatives } = route;
  const instead = quietRefusalOf(route.interface, route.binder, place, api);
  const names = [permission, ...alternatives].sort().join(' or ');
  const refusal =
    place === 'location' && api >= 30
      ? `uid ${uid} does not have ${names}.`
      : place === 'settings' && api >= 23 && permission.endsWith('.WRITE_SETTINGS')
        ? `${app} was not granted  this permission: ${permission}.`
        : undefined;
  return { op: 'enforcePermission', permission, alternatives, instead, refusal };
}

function planOf(replay: Replay, check: GuardedCall['check'], route: Route, routes: Routes): Omit<Plan, 'policy'> {
  const { aids, api } = replay.device.platform;
  function calleeOf(object: string, descriptor: string, name: string, place: string, op?: Op): Callee {
    const { process, account } = hostOf(place, api);
    const kind = process === 'system_server' ? process : process.includes('.') ? 'app' : 'daemon';
    const uid = account ? (getgrnam(aids, account)?.id ?? 1013) : PROVIDER_UID;
    const method: MethodSpec = { name, code: routes.codeOf(descriptor, name), ops: op && [op] };
    return { object, interface: descriptor, method, host: { name: process, kind, uid } };
  }
  const { place, binder } = route;
  const { permission } = check;
  const via = brokerOf(route.interface);
  const object =
    via?.service === place ? route.interface.replace(/.*\.(I(?=[A-Z]))?/, '') : via ? place.replace(/.*\./, '') : place;
  const callee = calleeOf(object, route.interface, binder, place, check);
  if (!via) return { title: route.method, callee };
  const [, data] = GUARDED_BOTH_WAYS.exec(permission) ?? [];
  const either = ['READ', 'WRITE'].map((verb) => `android.permission.${verb}_${data}`);
  const opening: Op | undefined = data
    ? {
        op: 'enforcePermission',
        permission,
        alternatives: either.filter((name) => name !== permission),
        refusal: `Permission Denial: opening provider ${place} requires ${either.join(' or ')}`,
      }
    : undefined;
  const broker = calleeOf(
    via.service,
    routes.interfaceOf(via.service) ?? via.service,
    via.method,
    via.service,
    opening,
  );
  // The number only has to differ from the broker's own method's.
  const publishedBy = via.publishedBy
    ? { name: via.publishedBy, code: routes.codeOf(broker.interface, via.publishedBy) ?? 999 }
    : undefined;
  return { title: route.method, callee, broker: { ...broker, publishedBy } };
}

export async function followCall(
  replay: Replay,
  request: FollowRequest,
  userSpace: Scenario['userSpace'],
): Promise<FollowedCall> {
  const { permission, isReversed } = request;
  const { chain, route, routes, methods, installed } = await traceCall(replay, request);
  const uid = installed?.uid ?? ORDINARY_UID;
  const name = installed?.app.name ?? 'app';
  const check = checkOf(permission, route, replay.device.platform.api, uid, name);
  const partial = planOf(replay, check, route, routes);
  const service = (partial.broker ?? partial.callee).object;
  // The policy does not let apps find the window manager, and they have no need to.
  const plan = {
    ...partial,
    isCached: service === 'window',
    policy: await binderPolicy(replay, installed?.app.name ?? ANY_APP, service),
  };

  // A service goes by the switch, where there is one. checkSelfPermission does not.
  const isHeld = (grant: Grant): boolean => (chain.isGeneral ? grant.state === 'granted' : isUsable(grant));
  const accepted = [permission, ...route.alternatives];
  const relevant = installed?.grants.filter(({ name }) => accepted.includes(name)) ?? [];
  const passes = !installed || relevant.some(isHeld);
  const real = (installed?.grants ?? []).map(
    (grant) => ({ ...grant, state: isHeld(grant) ? 'granted' : 'denied' }) as const,
  );
  const state = passes === Boolean(isReversed) ? 'denied' : 'granted';
  const why = [{ text: `It is played as if ${shortPermission(permission)} were ${state}.` }];
  const assumed = (state === 'granted' ? [permission] : accepted).map((name) => ({ name, state, why }) as const);
  const player: WorkspaceApp = {
    name,
    uid,
    groups: installed?.processGroups ?? null,
    grants: installed && !isReversed ? real : [...assumed, ...real.filter(({ name }) => !accepted.includes(name))],
  };
  const switches = passes ? relevant.filter(isHeld) : relevant.filter(({ name }) => name === permission);

  const { object, method } = plan.callee;
  const caller = chain.links.find(({ role }) => role === 'caller');
  // Code that names a provider's URI may use it anywhere.
  const who = caller?.note ? `${caller.name} names this provider. The app` : (caller?.name ?? 'The app');
  const grant = relevant.find((each) => each.name === permission);
  const isSwitched = grant?.changeable === 'app-op' && !chain.isGeneral && relevant.length === 1;
  const opening = chain.isGeneral
    ? `No method that needs ${shortPermission(permission)} is known, so the app asks whether it holds it.`
    : `${who} calls ${route.method}, which ${route.isConditional ? 'in some cases ' : ''}needs ${shortPermission(permission)}. First it must find the service "${service}".`;
  const oldest = Math.min(...CODE_LEVELS);
  const borrowed = replay.device.platform.api < oldest ? ` The names are those of ${releaseName(oldest)}.` : '';
  return {
    chain,
    method: route.method,
    methods,
    guarded: {
      service: object,
      interface: route.interface,
      method: method.name,
      code: method.code,
      check,
    },
    scenario: followedCall(userSpace, plan),
    stops: stopsOfCall(plan, {
      opening: opening + borrowed,
      check: isSwitched
        ? `The service asks whether the calling uid, ${uid}, may use ${shortPermission(permission)}, which goes by a switch in Settings. It may${state === 'granted' ? '' : ' not'}.`
        : undefined,
      success:
        state === 'granted' ? `Every gate was open, so ${object}.${method.name}() returns to ${name}.` : undefined,
    }),
    cure: cureOf(permission, grant),
    objects: [service, object],
    player,
    passes,
    switches: switches.every(({ changeable }) => changeable) && !chain.isGeneral ? switches : [],
  };
}
