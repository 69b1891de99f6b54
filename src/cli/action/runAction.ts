import { appendFile, mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bySeverity } from '../../analysis/finding';
import { messageOf } from '../../base/words';
import { describeProblem } from '../../formats/problem';
import { markdownText, reviewAsMarkdown } from '../../workspace/review/markdown';
import { storyOf, withoutRepeats } from '../../workspace/review/summary';
import { reviewText } from '../diff/reviewText';
import { pathInRepository, placesOf, reviewAsSarif, sentenceOf } from '../diff/sarif';
import { linkTo, openSides, reachesThreshold, reviewSides, type Sides, type Surroundings } from '../diff/sides';
import type { Review } from '../../workspace/review/review';
import { EXIT_BAD_INPUT, Failure } from '../failure';
import { commitsOf } from './commits';
import { keepComment, uploadSarif } from './github';
import { inputsOf, jobOf, type Inputs, type Job } from './job';
import { annotation, asPlainText, outputLines } from './workflowCommands';

// GitHub shows ten of each level for a step.
const MOST_ANNOTATIONS = 10;

type Print = (line: string) => void;

interface Result {
  review: Review;
  sides: Sides;
  link: string | undefined;
  commit: string;
}

async function reviewCommits(job: Job, { path, options }: Inputs, print: Print): Promise<Result> {
  const { folder, git, before, after } = await commitsOf(job);
  const around: Surroundings = { cwd: folder, git, warn: (text) => print(annotation('warning', text)) };
  const sides = await openSides([`${before}:${path}`, `${after}:${path}`], options, around);
  for (const [{ inputs }, where] of [
    [sides.after, 'After'],
    [sides.before, 'Before'],
  ] as const)
    for (const file of inputs)
      if (file.status !== 'read') throw new Failure(`${where} the change, ${describeProblem(file.problem)}`);
  const review = await reviewSides(sides, options);
  return { review, sides, link: linkTo(options.link, sides, around), commit: after };
}

function annotations(review: Review, { after }: Sides, root: string): string[] {
  const serious = bySeverity([...review.changes, ...review.elsewhere]).filter(({ severity }) => severity !== 'note');
  return serious.slice(0, MOST_ANNOTATIONS).map((change) => {
    const [place] = placesOf(change, after.inputs);
    const where = place && { file: pathInRepository(place.file, root), line: place.line };
    return annotation(change.severity === 'error' ? 'error' : 'warning', sentenceOf(change, review.apis.after), where);
  });
}

/** Returns the exit status. It is settled by the review alone: a comment or an upload that fails is only a warning. */
export async function runAction(env: NodeJS.ProcessEnv, print: Print): Promise<number> {
  async function attempt(what: string, step: () => Promise<unknown>): Promise<boolean> {
    try {
      await step();
      return true;
    } catch (error) {
      print(annotation('warning', `${what} (${messageOf(error)}).`));
      return false;
    }
  }
  const append = (variable: string, text: string): Promise<boolean> =>
    attempt(`${variable} cannot be written`, () => appendFile(env[variable] ?? '', text));

  let job: Job | undefined;
  let inputs: Inputs | undefined;
  async function publish(markdown: string, isNews: boolean): Promise<void> {
    await append('GITHUB_STEP_SUMMARY', markdown);
    if (!job?.pull || !inputs?.comments) return;
    if (job.pull.isReadOnly)
      return print("A fork's pull request cannot be commented on. The review is in the job summary.");
    const comment = keepComment(job, job.pull.number, inputs.key, markdown, isNews);
    await attempt('The review is in the job summary only. A comment needs pull-requests: write', () => comment);
  }

  let result: Result;
  try {
    job = jobOf(env);
    inputs = inputsOf(env);
    result = await reviewCommits(job, inputs, print);
  } catch (error) {
    print(annotation('error', messageOf(error)));
    // An earlier comment must not go on speaking for this commit.
    await publish(`### Sandglass could not review this change\n\n${markdownText(messageOf(error))}\n`, false);
    return EXIT_BAD_INPUT;
  }

  const { review, sides, link, commit } = result;
  const hasFailed = reachesThreshold(review, inputs.options);
  const told = withoutRepeats(review);
  const [worst] = bySeverity([...review.changes, ...review.elsewhere]);
  const markdown = reviewAsMarkdown(told, link);
  const sarif = JSON.stringify(reviewAsSarif(review, sides.after.inputs, job.workspace, `sandglass/${inputs.key}/`));
  asPlainText(reviewText(told, link)).forEach(print);
  await publish(markdown, worst !== undefined);

  const { pull, scratch } = job;
  const upload = inputs.scans && pull && !pull.isReadOnly && uploadSarif(job, pull.number, commit, sarif);
  const isScanned =
    upload && (await attempt('Code scanning must be on, and needs security-events: write', () => upload));
  if (!isScanned) annotations(told, sides, job.workspace).forEach(print);

  await append('GITHUB_OUTPUT', outputLines({ severity: worst?.severity ?? 'none', summary: storyOf(told).headline }));
  await attempt('The review cannot be saved', async () => {
    const folder = await mkdtemp(join(scratch, 'sandglass-'));
    const files = { 'markdown-file': join(folder, 'review.md'), 'sarif-file': join(folder, 'review.sarif') };
    await writeFile(files['markdown-file'], markdown);
    await writeFile(files['sarif-file'], sarif);
    await append('GITHUB_OUTPUT', outputLines(files));
  });
  if (hasFailed)
    print(annotation('error', `A change reaches fail-on: ${inputs.options.failOn}. ${storyOf(told).headline}`));
  return Number(hasFailed);
}
