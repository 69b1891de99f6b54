import { authoritiesOf, truthOf } from '../../formats/app/manifest/components';
import type { Component } from '../../formats/app/manifest/manifest';
import { AID_SYSTEM, AID_USER_OFFSET } from '../../platform/aids';
import { qualifiedName, shortPermission } from '../../platform/names';
import type { App, Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { answer, type Answer, type Gate, type Remedy } from './answer';
import { checkPermission, checkShortCuts } from './checkPermission';
import { exposureOf, guardOf } from './components';
import { checkProviderAccess, type ProviderCheck } from './providerAccess';
import { waysToPermission } from './remedies';
import { checkVisibility, wayToSee } from './visibility';

export const COMPONENT_ACTIONS = ['start', 'bind', 'broadcast', 'read', 'write'] as const;
export type ComponentAction = (typeof COMPONENT_ACTIONS)[number];

export function actionsOf(kind: string): ComponentAction[] {
  return kind === 'provider'
    ? ['read', 'write']
    : kind === 'receiver'
      ? ['broadcast']
      : kind === 'service'
        ? ['start', 'bind']
        : ['start'];
}

interface Attempt {
  who: Identity;
  app: App;
  appId: number;
  component: Component;
  action: ComponentAction;
}

const NOT_EXPORTED =
  'Set android:exported="true" on it, with a permission to guard it, or put both apps in one shared uid.';

/** May a process start, bind, broadcast to, read or write a component? `path` is for a provider. */
export function askComponent(device: Device, attempt: Attempt, path = ''): Answer {
  const { who, app, appId, component, action } = attempt;
  if ([component.enabled, app.application.enabled].some((enabled) => truthOf(enabled ?? '') === false)) {
    const why = [{ text: `${component.name} is disabled, so nothing resolves to it.`, source: component.source }];
    return answer('denied', 'It is not found', why, {
      gates: [{ kind: 'enabled', verdict: 'denied', why }],
      remedies: [{ text: 'Enable it, in the manifest or with setComponentEnabledSetting.' }],
    });
  }
  // Starting an activity and sending a broadcast work on a package that cannot be seen.
  const sight = ['service', 'provider'].includes(component.kind) ? checkVisibility(device, who, app.name) : undefined;
  const gates: Gate[] = sight ? [{ kind: 'visibility', detail: '<queries>', ...sight }] : [];
  if (sight?.verdict === 'denied')
    return answer('denied', 'It is not found', sight.why, {
      gates,
      printed: notFound(attempt),
      remedies: [wayToSee(app.name)],
    });
  const uri = `content://${authoritiesOf(component)[0]}${path && !path.startsWith('/') ? '/' : ''}${path}`;
  const check =
    action === 'read' || action === 'write'
      ? checkProviderAccess(
          device,
          who,
          { app, component, appId, uri, path: uri.replace(/^content:\/\/[^/]*/, '') },
          action,
        )
      : checkComponent(device, attempt);
  const { missing } = check;
  const why = [...(sight?.why ?? []), ...check.why];
  gates.push(...gatesOf(device, attempt, check));
  if (check.verdict !== 'denied') {
    const verdict = sight?.verdict === 'undetermined' ? sight.verdict : check.verdict;
    return answer(verdict, verdict === 'granted' ? 'Allowed' : 'It cannot be told', why, { gates });
  }
  const remedies: Remedy[] = missing
    ? waysToPermission(device, who, missing)
    : [{ text: NOT_EXPORTED, source: component.source }];
  if (component.kind === 'provider')
    remedies.push({ text: `Or have ${app.name} grant this one URI, with grantUriPermission or an intent flag.` });
  return answer(
    'denied',
    action === 'broadcast' ? 'The broadcast is dropped, and the sender is not told' : 'It throws SecurityException',
    why,
    { gates, printed: denialOf(attempt, uri, missing), remedies },
  );
}

/** A check that got past the export starts with the reason for that. */
function gatesOf({ platform }: Device, { app, component, action }: Attempt, check: ProviderCheck): Gate[] {
  const { verdict, why, missing, isAtExport } = check;
  if (isAtExport) return [{ kind: 'exported', verdict, why }];
  const guard = missing ?? guardOf(app, component, action === 'read' || action === 'write' ? action : undefined);
  const exported = why[0]?.text === exposureOf(platform.api, app, component).reason.text ? why.slice(0, 1) : [];
  return [
    ...exported.map((reason): Gate => ({ kind: 'exported', verdict: 'granted', why: [reason] })),
    { kind: 'permission', detail: guard && shortPermission(guard), verdict, why: why.slice(exported.length) },
  ];
}

function intentFor({ app, component }: Attempt): { className: string; target: string; intent: string } {
  const className = qualifiedName(app.name, component.name);
  const target = `${app.name}/${className.startsWith(`${app.name}.`) ? className.slice(app.name.length) : className}`;
  return { className, target, intent: `Intent { cmp=${target} }` };
}

function notFound(attempt: Attempt): string {
  return attempt.component.kind === 'provider'
    ? `E ActivityThread: Failed to find provider info for ${authoritiesOf(attempt.component)[0]}`
    : `W ActivityManager: Unable to start service ${intentFor(attempt).intent} U=${Math.floor(attempt.who.uid / AID_USER_OFFSET)}: not found`;
}

function checkComponent({ platform: { api } }: Device, { who, app, appId, component }: Attempt): ProviderCheck {
  const shortCut = checkShortCuts(api, who);
  if (shortCut) return shortCut;
  if (who.uid % AID_USER_OFFSET === appId)
    return {
      verdict: 'granted',
      why: [{ text: `${who.name} has the component's own uid, so nothing more is checked.` }],
    };
  const { isExported, reason } = exposureOf(api, app, component);
  if (!isExported)
    return { verdict: isExported === undefined ? 'undetermined' : 'denied', why: [reason], isAtExport: true };
  const guard = guardOf(app, component);
  if (!guard) return { verdict: 'granted', why: [reason, { text: 'No permission guards it, so any app may use it.' }] };
  const { verdict, why } = checkPermission(api, guard, who);
  return {
    verdict,
    why: [reason, { text: `A caller needs ${guard}.`, source: component.source }, ...why],
    missing: guard,
  };
}

/** A real message has the pid and the record's hash where this has an ellipsis. */
function denialOf(attempt: Attempt, uri: string, missing?: string): string {
  const { who, app, appId, component, action } = attempt;
  const { className, target, intent } = intentFor(attempt);
  const caller = `(pid=…, uid=${who.uid})`;
  const thrown = 'java.lang.SecurityException:';
  if (action === 'broadcast')
    return `W BroadcastQueue: Permission Denial: broadcasting ${intent} from ${who.name} ${caller} ${missing ? `requires ${missing}` : `is not exported from uid ${appId}`} due to receiver ${target}`;
  if (action === 'bind') return `${thrown} Not allowed to bind to service ${intent}`;
  if (component.kind === 'service')
    return `${thrown} Not allowed to start service ${intent} without permission ${missing ?? `not exported from uid ${appId}`}`;
  if (action === 'start')
    return `${thrown} Permission Denial: starting ${intent} from ProcessRecord{…} ${caller} ${missing ? `requires ${missing}` : `not exported from uid ${appId}`}`;
  const opening = `${thrown} Permission Denial: opening provider ${className} from ProcessRecord{…} ${caller}`;
  const using = `${thrown} Permission Denial: ${action === 'read' ? 'reading' : 'writing'} ${className} uri ${uri} from pid=…, uid=${who.uid} requires`;
  if (!missing && who.uid % AID_USER_OFFSET === AID_SYSTEM)
    return `${using} the provider be exported, or grantUriPermission()`;
  if (!missing) return `${opening} that is not exported from UID ${appId}`;
  // A provider that is open in neither mode is refused before the path is looked at.
  const guards = [guardOf(app, component, 'read'), guardOf(app, component, 'write')];
  if (guards.every((guard) => guard && !who.grants?.some(({ name, state }) => name === guard && state === 'granted')))
    return `${opening} requires ${guards.join(' or ')}`;
  return `${using} ${missing}, or grantUriPermission()`;
}
