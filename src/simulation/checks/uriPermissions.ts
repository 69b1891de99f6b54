import type { Reason } from '../../base/source';
import { count, listed } from '../../base/words';
import { truthOf } from '../../formats/app/manifest/components';
import { AID_SYSTEM, AID_USER_OFFSET } from '../../platform/aids';
import { qualifiedName } from '../../platform/names';
import { holds } from '../../platform/rules';
import type { Device } from '../packages/device';
import type { Effect } from '../packages/uninstall';
import { viewInstalled } from '../packages/viewPackage';
import { identityOfPackage, type Identity } from '../process/identity';
import { matchesPath } from './components';
import { checkProviderAccess, checkProviderPermissions, resolveUri, type UriMode } from './providerAccess';

const SETTINGS_URI = /^content:\/\/com\.android\.settings\.(files|module_licenses)(\/|$)/;

interface UriRequest {
  package: string;
  uri: string;
  user: number;
}

function identityOf(device: Device, name: string, user: number): Identity | undefined {
  const installed = viewInstalled(device, name, user);
  return installed && identityOfPackage(device, installed);
}

export function grantUriPermission(
  device: Device,
  { package: name, target: targetName, uri, modes, user }: UriRequest & { target: string; modes: UriMode[] },
): Effect {
  const { api } = device.platform;
  const [caller, target] = [identityOf(device, name, user), identityOf(device, targetName, user)];
  const ignored = (why: string): Effect => ({ refusal: 'Nothing is granted, and nothing is thrown', why: [why] });
  if (!caller || !target) return ignored(`${caller ? targetName : name} is not installed, so it has no uid.`);
  if (modes.length === 0) return ignored('The mode is neither read nor write.');
  if (caller.uid % AID_USER_OFFSET === AID_SYSTEM && holds('systemCannotGrantUris', api) && !SETTINGS_URI.test(uri))
    return ignored('Uid 1000 may not grant a URI, so that the system cannot be tricked into lending its access.');
  const provider = resolveUri(device, uri);
  if (typeof provider === 'string') return ignored(provider);
  const { app, component, path } = provider;
  const why: Effect['why'] = [
    { text: `The URI belongs to ${component.name} in ${app.name}.`, source: component.source },
  ];
  if (modes.every((mode) => checkProviderPermissions(api, target, provider, mode).verdict === 'granted')) {
    return { why: [...why, `${targetName} may ${listed(modes)} it already, so nothing is recorded.`] };
  }
  const thrown = (message: string, cause: Reason | string): Effect => ({
    refusal: `java.lang.SecurityException: ${message}`,
    why: [...why, cause],
  });
  const providerName = `Provider ${app.name}/${qualifiedName(app.name, component.name)}`;
  const { grantPatterns, grantUriPermissions = '' } = component;
  if (!grantPatterns && !truthOf(grantUriPermissions)) {
    return thrown(
      `${providerName} does not allow granting of Uri permissions (uri ${uri})`,
      'It has neither android:grantUriPermissions="true" nor a <grant-uri-permission>. Add one.',
    );
  }
  const pattern = grantPatterns?.find((each) => matchesPath(each, path));
  if (grantPatterns && !pattern) {
    return thrown(`${providerName} does not allow granting of permission to path of Uri ${uri}`, {
      text: `The path matches none of its <grant-uri-permission> patterns: ${listed(grantPatterns.map(({ value }) => value))}.`,
      source: grantPatterns[0]?.source,
    });
  }
  why.push(
    pattern
      ? { text: `The path matches ${pattern.value}, which may be granted.`, source: pattern.source }
      : 'The provider allows grants.',
  );
  if (!modes.every((mode) => checkProviderAccess(device, caller, provider, mode).verdict === 'granted')) {
    return thrown(
      `Uid ${caller.uid} does not have permission to uri ${uri}`,
      `${name} may not ${listed(modes)} it itself, so it has nothing to pass on.`,
    );
  }
  device.uriGrants.push({ uid: target.uid, uri, modes, grantor: name, provider: app.name });
  return { why: [...why, `${name} may ${listed(modes)} it itself.`, `The grant is recorded for uid ${target.uid}.`] };
}

export function revokeUriPermission(device: Device, { package: name, uri, user }: UriRequest): Effect {
  const caller = identityOf(device, name, user);
  const provider = resolveUri(device, uri);
  if (typeof provider === 'string') return { refusal: 'Nothing is revoked', why: [provider] };
  const isEntitled =
    caller && checkProviderPermissions(device.platform.api, caller, provider, 'read').verdict === 'granted';
  const covered = device.uriGrants.filter(
    (grant) => (grant.uri === uri || grant.uri.startsWith(`${uri}/`)) && (isEntitled || grant.uid === caller?.uid),
  );
  device.uriGrants = device.uriGrants.filter((grant) => !covered.includes(grant));
  return {
    why: [
      isEntitled
        ? 'Every grant on the URI and below it is removed, whoever made it.'
        : `${name} has no access of its own, so it can give up only what it was granted.`,
      `${count(covered.length, 'grant')} removed.`,
    ],
  };
}
