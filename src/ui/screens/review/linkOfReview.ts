import { isLog, type InputFile } from '../../../formats/intake/inputFile';
import { store } from '../../../workspace/stored/format';
import { LONGEST_LINK } from '../../../workspace/stored/link';
import { excessOf } from '../../../workspace/stored/room';
import { runJob } from '../../state/jobs';
import type { Revision } from '../../state/workspaceStore';

// A log has no part in a review, and only the Share dialog shows which of its lines would go out.
const withoutLogs = (files: InputFile[]): InputFile[] => files.filter((file) => !isLog(file));

/** Undefined if it would be too long for a comment. */
export async function linkOfReview({ inputs, actions, baseline }: Revision): Promise<string | undefined> {
  const stored = store(
    {
      inputs: withoutLogs(inputs),
      actions,
      baseline: baseline && { ...baseline, inputs: withoutLogs(baseline.inputs) },
    },
    { route: 'review' },
    { isShared: true },
  );
  const fragment = excessOf(stored) ? undefined : await runJob('Making the link', 'link', [stored]);
  const link = fragment && location.origin + location.pathname + fragment;
  return link && link.length <= LONGEST_LINK ? link : undefined;
}
