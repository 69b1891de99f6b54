import type { ErrorKind } from '../../formats/log/wordings/wording';
import { readBufferFull, readDead, readFrozen, readTooLarge } from './binderErrors';
import { readNoService, readProxyLeak, readWait } from './binderServiceErrors';
import { readExportError, readUriError, readVisibilityError } from './componentErrors';
import type { Problem } from './distinctProblems';
import { readAllowlistError, readInstallError } from './installErrors';
import { readFileError, readNetworkError } from './kernelErrors';
import { readMergeError } from './mergeErrors';
import { readPermissionError, type PermissionLookUp } from './permissionErrors';
import type { Reading } from './reading';
import { readSelinuxError } from './selinuxErrors';
import { readServiceTypeError } from './serviceTypeErrors';

const READERS: Record<ErrorKind, typeof readPermissionError> = {
  'permission-missing': readPermissionError,
  'special-access-off': readPermissionError,
  'foreground-service-type': readServiceTypeError,
  'not-exported': readExportError,
  'uri-not-granted': readUriError,
  'not-visible': readVisibilityError,
  'network-denied': readNetworkError,
  'file-denied': readFileError,
  'selinux-denied': readSelinuxError,
  'merge-failed': readMergeError,
  'install-failed': readInstallError,
  'allowlist-missing': readAllowlistError,
  'binder-too-large': readTooLarge,
  'binder-buffer-full': readBufferFull,
  'binder-dead': readDead,
  'binder-frozen': readFrozen,
  'binder-no-service': readNoService,
  'binder-proxy-leak': readProxyLeak,
  'binder-wait': readWait,
};

export function readError({ wording, facts }: Problem, lookUp: PermissionLookUp): Reading {
  return READERS[wording.kind](facts, wording.form, lookUp);
}
