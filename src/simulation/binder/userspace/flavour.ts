import type { Scenario } from '../scenario';

/** What differs in user space between the two releases that are modelled. */
export interface Flavour {
  api: number;
  threadPrefix: string;
  serviceManagerUsesLibbinder: boolean;
  /** Java's `getService` sends `checkService` today. */
  lookUp: { method: string; code: number };
  tokenHasHeader: boolean;
  objectsHaveStability: boolean;
  onlyLocalObjectsAcceptFds: boolean;
  detectsOneWaySpam: boolean;
  freesRequestBeforeReply: boolean;
  /** A thread outside the pool may never read again, so it sends its commands at once. */
  flushesOutsideLooper: boolean;
}

export const FLAVOURS: Record<Scenario['userSpace'], Flavour> = {
  'android-9': {
    api: 28,
    threadPrefix: 'Binder',
    serviceManagerUsesLibbinder: false,
    lookUp: { method: 'getService', code: 1 },
    tokenHasHeader: false,
    objectsHaveStability: false,
    onlyLocalObjectsAcceptFds: false,
    detectsOneWaySpam: false,
    freesRequestBeforeReply: false,
    flushesOutsideLooper: false,
  },
  'android-15': {
    api: 35,
    threadPrefix: 'binder',
    serviceManagerUsesLibbinder: true,
    lookUp: { method: 'checkService', code: 2 },
    tokenHasHeader: true,
    objectsHaveStability: true,
    onlyLocalObjectsAcceptFds: true,
    detectsOneWaySpam: true,
    freesRequestBeforeReply: true,
    flushesOutsideLooper: true,
  },
};

/** The modelled user space that is nearest to a release. servicemanager moved to libbinder in Android 11. */
export const userSpaceFor = (api: number): Scenario['userSpace'] => (api >= 30 ? 'android-15' : 'android-9');

export const BINDER_VM_SIZE = 1024 * 1024 - 2 * 4096;
export const PING_TRANSACTION = 0x5f504e47;
export const ADD_SERVICE_TRANSACTION = 3;
export const SERVICE_MANAGER = 'servicemanager';
export const SERVICE_MANAGER_INTERFACE = 'android.os.IServiceManager';
