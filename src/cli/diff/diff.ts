import { unique } from '../../base/collections';
import { reviewAsHtml } from '../../workspace/review/html';
import { reviewAsMarkdown } from '../../workspace/review/markdown';
import { withoutRepeats } from '../../workspace/review/summary';
import { EXIT_BAD_INPUT } from '../failure';
import { printJson, printLines } from '../output';
import type { DIFF_FORMATS } from '../parseOptions';
import { reportProblems } from '../readPaths';
import { repositoryRoot } from './git';
import { reviewJson } from './reviewJson';
import { reviewText } from './reviewText';
import { reviewAsSarif } from './sarif';
import { linkTo, openSides, reachesThreshold, reviewSides, type ReviewOptions, type Surroundings } from './sides';

interface DiffOptions extends ReviewOptions {
  format: (typeof DIFF_FORMATS)[number];
  json?: boolean;
}

export async function diff(oldSide: string, newSide: string | undefined, options: DiffOptions): Promise<void> {
  const around: Surroundings = { cwd: process.cwd(), warn: (text) => printLines(process.stderr, [`warning: ${text}`]) };
  const sides = await openSides([oldSide, newSide ?? oldSide], { ...options, isPatch: newSide === undefined }, around);
  const files = { before: sides.before.inputs, after: sides.after.inputs };
  // Half a side would show as losses, so nothing is compared unless all was read.
  reportProblems(unique([...files.before, ...files.after]));
  if (process.exitCode === EXIT_BAD_INPUT) return;

  const review = await reviewSides(sides, options);
  if (reachesThreshold(review, options)) process.exitCode = 1;
  const link = linkTo(options.link, sides, around);
  const format = options.json ? 'json' : options.format;
  if (format === 'json') printJson(reviewJson(review, link));
  if (format === 'sarif') printJson(reviewAsSarif(review, files.after, await repositoryRoot(around.cwd)));
  if (format === 'markdown') process.stdout.write(reviewAsMarkdown(withoutRepeats(review), link));
  if (format === 'html') process.stdout.write(reviewAsHtml(withoutRepeats(review), files, link));
  if (format === 'text') printLines(process.stdout, reviewText(withoutRepeats(review), link));
}
