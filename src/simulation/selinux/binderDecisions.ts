import type { Decision } from '../binder/scenario';
import { serversOf } from './askService';
import { decide } from './decide';
import type { Confined } from './policyGate';

/** The stage's names for the two processes. */
const [APP, SERVER] = ['app', 'system_server'];

/** What the policy decides at binder's gates when a process uses a service. What cannot be told is left out. */
export function binderDecisions({ enforcer: { selinux }, domain }: Confined, service: string): Decision[] {
  const label = selinux.serviceLabel(service, 'service');
  const app = domain.context;
  if (!app || !label) return [];
  const [serverType] = serversOf(selinux, label.context);
  const server = serverType && `u:r:${serverType}:s0`;
  function gate(check: Decision['check'], from: string, to: string, source?: string, target?: string): Decision[] {
    if (!source || !target) return [];
    const className = check === 'find' || check === 'add' ? 'service_manager' : 'binder';
    const request = { scontext: source, tcontext: target, className, permission: check };
    const { verdict } = decide(selinux, request, { mayBeRelabelled: label?.isStock });
    return verdict === 'undetermined' ? [] : [{ check, from, to, allowed: verdict === 'granted', source, target }];
  }
  return [
    ...gate('add', SERVER, service, server, label.context),
    ...gate('find', APP, service, app, label.context),
    ...gate('call', APP, SERVER, app, server),
    ...gate('transfer', APP, SERVER, app, server),
    ...gate('transfer', SERVER, APP, server, app),
  ];
}
