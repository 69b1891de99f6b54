import type { ErrorKind, Facts } from '../../formats/log/wordings/wording';
import { AID_APP_START } from '../../platform/aids';
import type { Question } from '../results/ask';
import { ANY_APP } from '../results/question';

/** With no app loaded, Ask can still show the gates that an app with no permission meets. */
export function questionOf(kind: ErrorKind, facts: Facts, permission: string | undefined): Question | undefined {
  const path = facts.path ?? facts.object;
  const isOfApp = kind === 'file-denied' || facts.scontext?.includes(':untrusted_app');
  if (kind === 'network-denied') return permission ? { kind: 'socket', who: ANY_APP, socket: 'ip' } : undefined;
  if (kind === 'permission-missing' && permission && !(Number(facts.uid) < AID_APP_START))
    return { kind: 'permission', who: ANY_APP, permission, form: 'Calling', enforce: true, isRemote: true };
  if (!isOfApp || !path) return undefined;
  if (facts.tclass === 'service_manager') return { kind: 'service', who: ANY_APP, service: path };
  const access = facts.actions?.includes('write') ? 'write' : 'read';
  return path.startsWith('/') ? { kind: 'file', who: ANY_APP, path: path.trim(), access } : undefined;
}
