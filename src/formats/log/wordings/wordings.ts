import { BINDER_WORDINGS } from './binder';
import { ALLOWLIST_WORDINGS, INSTALL_WORDINGS, MERGE_WORDINGS } from './build';
import { EXPORT_WORDINGS, URI_WORDINGS, VISIBILITY_WORDINGS } from './components';
import { IMPLIED_WORDINGS } from './impliedByCall';
import { FILE_WORDINGS, NETWORK_WORDINGS, SELINUX_WORDINGS } from './kernel';
import { PERMISSION_WORDINGS, SERVICE_TYPE_WORDINGS, SWITCH_WORDINGS } from './permissions';
import type { Wording } from './wording';

/** The first that fits reads the line, so the particular stand before the general. */
export const WORDINGS: Wording[] = [
  ...SELINUX_WORDINGS,
  ...INSTALL_WORDINGS,
  ...MERGE_WORDINGS,
  ...ALLOWLIST_WORDINGS,
  ...SERVICE_TYPE_WORDINGS,
  ...SWITCH_WORDINGS,
  ...URI_WORDINGS,
  ...EXPORT_WORDINGS,
  ...VISIBILITY_WORDINGS,
  ...NETWORK_WORDINGS,
  ...FILE_WORDINGS,
  ...BINDER_WORDINGS,
  ...PERMISSION_WORDINGS,
  ...IMPLIED_WORDINGS,
];
