import type { Reference } from '../../../../analysis/code/codeUsers';
import type { Fix } from '../../../../analysis/finding';
import type { Reason } from '../../../../base/source';
import type { InputFile } from '../../../../formats/intake/inputFile';
import type { Guard } from '../../../../platform/code/guards';
import type { Grant } from '../../../../simulation/packages/grants';
import type { FollowRequest } from '../../../../workspace/code/followRequest';
import type { Status } from '../../../kit/Status';
import type { Chip } from '../GidChips';

/** What the Why panel shows. It is assembled from stored reasons, and decides nothing. */
export interface Explanation {
  kind: string;
  title: string;
  summary?: string;
  sections: Section[];
}

export interface Section {
  heading?: string;
  verdict?: { status: Status; text: string };
  reasons?: Reason[];
  /** Rows of gids, as in computed beside observed. */
  gids?: { label: string; chips: Chip[]; empty?: string }[];
  /** What checks a permission, and the methods that need it there. */
  guards?: Guard[];
  note?: string;
  fix?: Fix;
  snippet?: string;
  /** Offers to list the packages that pass a search. */
  listing?: { label: string; search: string };
  /** Links to the package's signature. */
  signed?: string;
  /** Offers to grant or revoke it. */
  grant?: { packageName: string; grant: Grant };
  /** Links to the cold start, played by this package. */
  binder?: { packageName: string };
  /** Draws a call's way to the permission, and offers to play it. */
  call?: FollowRequest;
  /** Its button stands higher up. */
  isChainOnly?: boolean;
  /** The button alone, beside the verdict. */
  follow?: FollowRequest;
  /** Whose use of which permission the references are. */
  use?: FollowRequest;
  /** Callers in the app's code. */
  references?: Reference[];
  isOfOneUser?: boolean;
  /** An APK whose code has not been read. */
  unread?: InputFile;
  /** Quieter than a note. */
  aside?: string;
}
