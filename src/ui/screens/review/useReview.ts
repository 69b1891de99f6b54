import { useEffect, useState } from 'react';
import type { Review } from '../../../workspace/review/review';
import { track, type Revision } from '../../state/workspaceStore';
import { inWorker } from '../../worker/bridge';

export interface ShownReview extends Review {
  revision: Revision;
  /** The two sides are the same files, so there is no change to judge. */
  isUntouched: boolean;
  /** The other releases have been compared too. */
  isWhole: boolean;
}

/** The changes come first, and the releases that each holds on follow. */
export function useReview(revision: Revision): ShownReview | undefined {
  const [shown, setShown] = useState<ShownReview>();
  useEffect(() => {
    let isWanted = revision.baseline !== undefined && revision.inputs.length > 0;
    void track(async () => {
      const review = isWanted && (await inWorker((core, pack) => core.review(pack(revision))));
      if (!review || !isWanted) return;
      setShown({ ...review, revision, isWhole: false });
      const whole = await inWorker((core, pack) => core.reviewAcrossReleases(pack(revision), review));
      if (isWanted) setShown({ ...review, ...whole, revision, isWhole: true });
    });
    return () => {
      isWanted = false;
    };
  }, [revision]);
  return shown;
}
