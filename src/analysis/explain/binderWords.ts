import { formatSize } from '../../base/byteSource';
import { ownValue } from '../../base/collections';
import type { Facts } from '../../formats/log/wordings/wording';
import { binderMethodOf, callOf, packageOf, simpleName, type Possibility, type Reading } from './reading';

const REPLIES: Record<string, string> = { 29189: 'BR_DEAD_REPLY', 29201: 'BR_FAILED_REPLY', 29202: 'BR_FROZEN_REPLY' };
const ERRNOS: Record<string, string> = {
  '-3': 'ESRCH',
  '-9': 'EBADF',
  '-12': 'ENOMEM',
  '-14': 'EFAULT',
  '-22': 'EINVAL',
  '-24': 'EMFILE',
  '-28': 'ENOSPC',
  '-32': 'EPIPE',
  '-71': 'EPROTO',
};

/** "29189/-22" in words, as a sentence to append. */
export function decoded({ reply, errno }: Facts): string {
  const name = errno && ownValue(ERRNOS, errno);
  return reply
    ? ` ${[reply, errno].filter(Boolean).join('/')} is ${REPLIES[reply]}${name ? ` with ${name}` : ''}.`
    : '';
}

export const may = (text: string, remedy: string): Possibility => ({ text, remedy });
export const sized = ({ size }: Facts): string =>
  size ? ` of ${size} bytes${Number(size) >= 1024 ? ` (${formatSize(Number(size))})` : ''}` : '';
export const theCall = (facts: Facts): string => (callOf(facts) ? `The call ${callOf(facts)}` : 'A binder call');
export const receiverOf = ({ pid, service }: Facts): string =>
  pid && pid !== '0' ? `process ${pid}` : `the receiving process${service ? ` (service ${service})` : ''}`;

const callingClass = (frame: string): string => frame.split('.').at(-2)?.split('$')[0] || 'caller';

export function picture(facts: Facts, id: string, gate: string, verdict: string): Pick<Reading, 'refusal' | 'story'> {
  const client = packageOf(facts) ?? facts.senderName ?? (facts.sender && `process ${facts.sender}`);
  const server = facts.pid && facts.pid !== '0' ? `process ${facts.pid}` : undefined;
  const service = facts.service ?? facts.name;
  return {
    refusal: {
      from: client ?? (facts.caller ? callingClass(facts.caller) : 'caller'),
      request: binderMethodOf(facts) ?? 'transaction',
      gate,
      verdict,
      to: service ?? server ?? (facts.interface ? simpleName(facts.interface) : 'server'),
    },
    story: {
      id,
      client,
      server,
      service,
      interface: facts.interface,
      method: facts.method,
      parcelBytes: Number(facts.size) || undefined,
      oneWay: Boolean(facts.oneWay),
    },
  };
}
