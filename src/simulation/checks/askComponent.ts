import { authoritiesOf, truthOf } from '../../formats/app/manifest/components';
import type { Component } from '../../formats/app/manifest/manifest';
import { AID_USER_OFFSET } from '../../platform/aids';
import { qualifiedName } from '../../platform/names';
import type { App, Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { answer, type Answer, type Remedy } from './answer';
import { checkPermission, checkShortCuts } from './checkPermission';
import { exposureOf, guardOf } from './components';
import { checkProviderAccess, type ProviderCheck } from './providerAccess';
import { waysToPermission } from './remedies';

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
    return answer(
      'denied',
      'It is not found',
      [{ text: `${component.name} is disabled, so nothing resolves to it.`, source: component.source }],
      { remedies: [{ text: 'Enable it, in the manifest or with setComponentEnabledSetting.' }] },
    );
  }
  const uri = `content://${authoritiesOf(component)[0]}${path && !path.startsWith('/') ? '/' : ''}${path}`;
  const { verdict, why, missing } =
    action === 'read' || action === 'write'
      ? checkProviderAccess(
          device,
          who,
          { app, component, appId, uri, path: uri.replace(/^content:\/\/[^/]*/, '') },
          action,
        )
      : checkComponent(device, attempt);
  if (verdict !== 'denied') return answer(verdict, verdict === 'granted' ? 'Allowed' : 'It cannot be told', why);
  const remedies: Remedy[] = missing
    ? waysToPermission(device, who, missing)
    : [{ text: NOT_EXPORTED, source: component.source }];
  if (component.kind === 'provider')
    remedies.push({ text: `Or have ${app.name} grant this one URI, with grantUriPermission or an intent flag.` });
  return answer(
    verdict,
    action === 'broadcast' ? 'The broadcast is dropped, and the sender is not told' : 'It throws SecurityException',
    why,
    { printed: denialOf(attempt, uri, missing), remedies },
  );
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
  if (!isExported) return { verdict: isExported === undefined ? 'undetermined' : 'denied', why: [reason] };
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
function denialOf({ who, app, appId, component, action }: Attempt, uri: string, missing?: string): string {
  const className = qualifiedName(app.name, component.name);
  const target = `${app.name}/${className.startsWith(`${app.name}.`) ? className.slice(app.name.length) : className}`;
  const intent = `Intent { cmp=${target} }`;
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
  if (!missing) return `${opening} that is not exported from UID ${appId}`;
  // A provider that is open in neither mode is refused before the path is looked at.
  const guards = [guardOf(app, component, 'read'), guardOf(app, component, 'write')];
  if (guards.every((guard) => guard && !who.grants?.some(({ name, state }) => name === guard && state === 'granted')))
    return `${opening} requires ${guards.join(' or ')}`;
  return `${thrown} Permission Denial: ${action === 'read' ? 'reading' : 'writing'} ${className} uri ${uri} from pid=…, uid=${who.uid} requires ${missing}, or grantUriPermission()`;
}
