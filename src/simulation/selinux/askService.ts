import { listed } from '../../base/words';
import { answer, throughGates, type Answer, type Gate } from '../checks/answer';
import { policyGate, type Confined } from './policyGate';
import type { Label, Selinux } from './selinux';

const MANAGER = 'servicemanager';

const domainLabel = (domain: string, text: string): Label => ({ context: `u:r:${domain}:s0`, reason: { text } });

/** The policy does not say which domain serves a name, only which may register it. The likeliest comes first. */
export function serversOf(selinux: Selinux, context: string): string[] {
  const registrars = selinux.registrars(context).filter((domain) => domain !== 'su');
  return registrars.toSorted((a, b) => Number(b === 'system_server') - Number(a === 'system_server'));
}

function callGate(confined: Confined, name: string, label: Label): Gate | undefined {
  const servers = serversOf(confined.enforcer.selinux, label.context);
  const text = `It is served by a domain that may register it: ${listed(servers, 'or')}.`;
  const gates = servers.map((server) =>
    policyGate(confined, { place: name, label: domainLabel(server, text), className: 'binder', permissions: ['call'] }),
  );
  const unserved: Gate = {
    kind: 'selinux',
    place: name,
    verdict: 'undetermined',
    cause: 'only the vendor’s policy says who serves it',
    why: [{ text: 'No domain of stock Android may register it, so its server is a vendor’s.' }],
  };
  return gates.find(({ verdict }) => verdict === 'granted') ?? gates[0] ?? (label.isStock ? unserved : undefined);
}

/** May a process get a service from servicemanager, and call it? What the service then checks is its own affair. */
export function askService(confined: Confined | undefined, name: string): Answer {
  if (!confined)
    return answer('granted', 'Allowed', ['Before Android 5 no policy is enforced, so any app may get any service.']);
  const label = confined.enforcer.selinux.serviceLabel(name, 'service');
  const manager = domainLabel(MANAGER, 'A look-up is itself a binder call, to servicemanager.');
  const reach = policyGate(confined, { place: MANAGER, label: manager, className: 'binder', permissions: ['call'] });
  const find = policyGate(confined, {
    place: MANAGER,
    label,
    className: 'service_manager',
    permissions: ['find'],
    service: name,
  });
  const call = label && callGate(confined, name, label);
  const gates = [{ ...reach, step: 'call' }, { ...find, step: 'find' }, ...(call ? [{ ...call, step: 'call' }] : [])];
  return throughGates(gates, confined.domain.why, ({ step }) =>
    step === 'find' ? { headline: 'getService returns null' } : { headline: 'The call fails with FAILED_TRANSACTION' },
  );
}
