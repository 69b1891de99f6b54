import type { Reason, Source } from '../../../base/source';
import type { App, Device, InstallError } from '../device';

export type InstallCheck = (device: Device, app: App) => InstallError | undefined;

/** The stages, from 1, that most checks belong to. */
const PARSE_STAGE = 1;
export const SETTINGS_STAGE = 5;

export function failure(
  code: string,
  source: Source,
  cause: string,
  remedy: string,
  stage = PARSE_STAGE,
): InstallError {
  return { code, stage, cause, remedy, source };
}

/** Undefined if there is no offender. */
export function malformed(
  offenders: Reason[],
  cause: string,
  remedy: string,
  rule = cause.replace(offenders[0]?.text ?? '', '').trim(),
): InstallError | undefined {
  const source = offenders[0]?.source;
  return source && { ...failure('INSTALL_PARSE_FAILED_MANIFEST_MALFORMED', source, cause, remedy), offenders, rule };
}
