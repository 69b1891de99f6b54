import type { Component } from '../../formats/app/manifest/manifest';
import { AID_SYSTEM, AID_USER_OFFSET } from '../../platform/aids';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import type { App, Device, UriGrant } from '../packages/device';
import type { Identity } from '../process/identity';
import { checkPermission, checkShortCuts, type Check } from './checkPermission';
import { exposureOf, guardOf, matchesPath } from './components';

export type UriMode = 'read' | 'write';

export interface ProviderTarget {
  app: App;
  component: Component;
  appId: number;
  uri: string;
  path: string;
}

export interface ProviderCheck extends Check {
  /** The permission whose lack decided it. */
  missing?: string;
  /** It went no further than the question whether the component is exported. */
  isAtExport?: boolean;
}

/** The provider behind a URI, or why there is none. */
export function resolveUri({ providers, settings }: Device, uri: string): ProviderTarget | string {
  const [, authority, path = ''] = /^content:\/\/([^/?#]+)([^?#]*)/.exec(uri) ?? [];
  if (!authority) return 'It is not a content:// URI, and only those have permissions.';
  const provider = providers.get(authority);
  return provider
    ? { ...provider, appId: settings.get(provider.app.name)?.appId ?? -1, uri, path }
    : `No installed provider has the authority ${authority}.`;
}

/** Whether a uid may use a URI by what the manifests say, leaving URI grants aside. */
export function checkProviderPermissions(
  api: number,
  who: Identity,
  { app, component, appId, path }: ProviderTarget,
  mode: UriMode,
): ProviderCheck {
  if (who.uid % AID_USER_OFFSET === appId)
    return { verdict: 'granted', why: [{ text: `${who.name} has the provider's own uid.` }] };
  const shortCut = checkShortCuts(api, who);
  const { isExported, reason } = exposureOf(api, app, component);
  // The provider itself checks each call, and knows system_server by its pid, not by its uid.
  const isOtherSystemProcess =
    who.uid % AID_USER_OFFSET === AID_SYSTEM && who.name !== 'system_server' && who.name !== FRAMEWORK_PACKAGE;
  if (shortCut && (isExported || !isOtherSystemProcess)) return shortCut;
  if (!isExported) {
    const text =
      "Uid 1000 is not enough here. Only the provider's own app, root and the system_server process itself pass.";
    return {
      verdict: isExported === undefined ? 'undetermined' : 'denied',
      why: [reason, ...(shortCut ? [{ text }] : [])],
      isAtExport: true,
    };
  }
  const whole = guardOf(app, component, mode);
  const guards = [
    ...(whole ? [{ permission: whole, text: `To ${mode} it needs ${whole}.`, source: component.source }] : []),
    ...(component.pathPermissions ?? []).flatMap((rule) => {
      const permission = rule[`${mode}Permission`];
      return permission && matchesPath(rule, path)
        ? {
            permission,
            text: `The path matches a <path-permission>, which ${whole ? 'also accepts' : 'needs'} ${permission}.`,
            source: rule.source,
          }
        : [];
    }),
  ];
  const why = [reason];
  if (guards.length === 0)
    return { verdict: 'granted', why: [...why, { text: `No permission is needed to ${mode} this path.` }] };
  let verdict: Check['verdict'] = 'denied';
  for (const { permission, text, source } of guards) {
    const result = checkPermission(api, permission, who);
    why.push({ text, source }, ...result.why);
    if (result.verdict === 'granted') return { verdict: 'granted', why };
    if (result.verdict === 'undetermined') verdict = 'undetermined';
  }
  return { verdict, why, missing: guards.at(-1)?.permission };
}

export function findUriGrant({ uriGrants }: Device, uid: number, uri: string, mode: UriMode): UriGrant | undefined {
  return uriGrants.find((grant) => grant.uid === uid && grant.uri === uri && grant.modes.includes(mode));
}

/** As above, and then by the URI grants that the uid holds. */
export function checkProviderAccess(
  device: Device,
  who: Identity,
  target: ProviderTarget,
  mode: UriMode,
): ProviderCheck {
  const result = checkProviderPermissions(device.platform.api, who, target, mode);
  if (result.verdict === 'granted') return result;
  const grant = findUriGrant(device, who.uid, target.uri, mode);
  return grant
    ? { verdict: 'granted', why: [...result.why, { text: `But ${grant.grantor} has granted it this URI to ${mode}.` }] }
    : { ...result, why: [...result.why, { text: `Nobody has granted it this URI to ${mode}.` }] };
}
