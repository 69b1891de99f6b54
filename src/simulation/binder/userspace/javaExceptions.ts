import type { Flavour } from './flavour';
import type { Parcel } from './parcel';

const EX_SECURITY = -1;
/** No limit: it only chooses the exception, once the driver has refused. */
const LARGE_REQUEST_BYTES = 200 * 1024;

export class JavaException extends Error {
  constructor(
    readonly type: string,
    message = '',
  ) {
    super(message);
  }

  /** As a stack trace starts. */
  get headline(): string {
    return this.message ? `${this.type}: ${this.message}` : this.type;
  }

  get logLine(): string {
    return `${/^(DeadObject|TransactionTooLarge)/.test(this.type) ? 'android.os' : 'java.lang'}.${this.headline}`;
  }
}

export function exceptionForStatus(
  status: 'DEAD_OBJECT' | 'FAILED_TRANSACTION',
  requestBytes: number,
  { api }: Flavour,
): JavaException {
  const doubt = api > 28 ? ', but this could also be caused by running out of binder buffer space' : '';
  if (status === 'DEAD_OBJECT') return new JavaException('DeadObjectException');
  return requestBytes > LARGE_REQUEST_BYTES
    ? new JavaException('TransactionTooLargeException', `data parcel size ${requestBytes} bytes`)
    : new JavaException(
        'DeadObjectException',
        `Transaction failed on small parcel; remote process probably died${doubt}`,
      );
}

/** Only a few types can cross to the caller. Returns null for the others. */
export function writeException(reply: Parcel, exception: JavaException): Parcel | null {
  if (exception.type !== 'SecurityException') return null;
  return reply
    .writeInt32('exception', EX_SECURITY, '-1 (SecurityException)')
    .writeString16('message', exception.message)
    .writeInt32('stack trace size', 0);
}

export function writeNoException(reply: Parcel): Parcel {
  return reply.writeInt32('exception', 0, '0 (none)');
}

export function readException(reply: Parcel): JavaException | undefined {
  return reply.read('exception') === EX_SECURITY
    ? new JavaException('SecurityException', String(reply.read('message')))
    : undefined;
}
