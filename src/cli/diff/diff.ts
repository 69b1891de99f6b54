import { existsSync } from 'node:fs';
import { version } from '../../../package.json';
import { SEVERITIES, type Severity } from '../../analysis/finding';
import type { Change } from '../../analysis/review/change';
import { unique } from '../../base/collections';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Opened } from '../../formats/intake/openFile';
import { NEWEST_API } from '../../platform/releases';
import { LONGEST_LINK, toFragment } from '../../workspace/stored/link';
import { reviewAsHtml } from '../../workspace/review/html';
import { reviewAsMarkdown } from '../../workspace/review/markdown';
import { acrossReleases, alignSides, reviewOf, type Review } from '../../workspace/review/review';
import { releasesOfReview, tallyOfReview, whereOfChange, withoutRepeats } from '../../workspace/review/summary';
import { store } from '../../workspace/stored/format';
import type { Workspace } from '../../workspace/workspace';
import { checkFlagNames, openWorkspace, type DeviceOptions } from '../deviceOptions';
import { EXIT_BAD_INPUT, Failure } from '../failure';
import { filesInGit, repositoryRoot } from './gitSide';
import { printJson, printLines } from '../output';
import { DIFF_FORMATS } from '../parseOptions';
import { openListed, readPaths, reportProblems } from '../readPaths';
import { reasonJson } from '../report/reportJson';
import { reviewAsSarif } from './sarif';

interface DiffOptions extends DeviceOptions {
  format: (typeof DIFF_FORMATS)[number];
  json?: boolean;
  failOn?: Severity;
  oldApi?: number;
  with?: string[];
  link?: string;
}

/** A path that exists is a path, even if it has a colon. */
async function readSide(side: string): Promise<Opened[] | null> {
  if (existsSync(side) || !/^[^:]{2,}:|^@:/.test(side)) return readPaths([side]);
  const files = await filesInGit(side);
  return files && openListed(files, [side]);
}

export async function diff(oldSide: string, newSide: string, options: DiffOptions): Promise<void> {
  const [oldFiles, newFiles] = [await readSide(oldSide), await readSide(newSide)];
  // A file that a change adds or deletes is missing on one side. Missing on both, it is a mistake.
  if (!oldFiles && !newFiles) throw new Failure(`${oldSide}: Neither revision has that path. Check it.`);
  for (const side of [oldFiles ? [] : oldSide, newFiles ? [] : newSide].flat())
    printLines(process.stderr, [`warning: ${side}: That revision has no such path, so this side is empty.`]);
  const context = await readPaths(options.with ?? []);
  const open = (files: Opened[] | null, api = options.api): Promise<Workspace> =>
    openWorkspace([...(files ?? []), ...context], { ...options, api });
  const [before, after] = alignSides(
    { ...(await open(oldFiles, options.oldApi ?? options.api)), isPartial: false },
    await open(newFiles, options.api ?? (options.oldApi && NEWEST_API)),
  );
  // Half a side would show as losses, so nothing is compared unless all was read.
  reportProblems(unique([...before.inputs, ...after.inputs]));
  if (process.exitCode === EXIT_BAD_INPUT) return;
  checkFlagNames(options, [before, after]);
  if ([...before.inputs, ...after.inputs].every(saysNothingOfPackages))
    throw new Failure(
      `${oldSide} and ${newSide}: Neither holds a package or a platform file, so there is nothing to compare.`,
    );

  const review = await acrossReleases(await reviewOf(before, after), before, after);
  const link = options.link === undefined ? undefined : linkTo(options.link, before, after);
  const format = options.json ? 'json' : options.format;
  if (format === 'json') printJson(reviewJson(review, link));
  if (format === 'sarif') printJson(reviewAsSarif(review, after.inputs, version, await repositoryRoot()));
  if (format === 'markdown') process.stdout.write(reviewAsMarkdown(withoutRepeats(review), link));
  if (format === 'html')
    process.stdout.write(reviewAsHtml(withoutRepeats(review), { before: before.inputs, after: after.inputs }, link));
  if (format === 'text') printLines(process.stdout, reviewText(withoutRepeats(review), link));

  const { failOn } = options;
  // With no release named, a change counts on whichever release the app runs on.
  const counted = options.api === undefined ? [...review.changes, ...review.elsewhere] : review.changes;
  if (failOn && counted.some(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn)))
    process.exitCode = 1;
}

function saysNothingOfPackages(file: InputFile): boolean {
  return (
    file.status !== 'read' ||
    file.content.kind === 'processes' ||
    (file.content.kind === 'dump' && !file.content.record)
  );
}

function linkTo(address: string, before: Workspace, after: Workspace): string | undefined {
  const link =
    address.replace(/#.*/, '') +
    toFragment(store({ ...after, baseline: { ...before, isPartial: false } }, { route: 'review' }, { isShared: true }));
  if (link.length <= LONGEST_LINK) return link;
  printLines(process.stderr, [
    `warning: The link would be ${link.length} characters, over the limit of ${LONGEST_LINK}, and is left out. Attach --format html instead.`,
  ]);
  return undefined;
}

/** Scripts rely on these names: add fields freely, and change none. */
function reviewJson({ apis, changes, elsewhere }: Review, link: string | undefined): object {
  const changeJson = ({
    package: owner,
    kind,
    name,
    severity,
    message,
    nextStep,
    side,
    source,
    why,
    releases,
  }: Change): object => ({
    package: owner,
    kind,
    name,
    severity,
    message,
    nextStep,
    side,
    file: source?.file ?? null,
    line: source?.line ?? null,
    releases: releases ?? null,
    why: why.map(reasonJson),
  });
  return {
    schema: 1,
    api: apis.after,
    oldApi: apis.before,
    changes: changes.map(changeJson),
    onOtherReleases: elsewhere.map(changeJson),
    link: link ?? null,
  };
}

function reviewText(review: Review, link: string | undefined): string[] {
  const lines = (change: Change): string[] => [
    '',
    `${change.severity}: ${change.message}`,
    ...[whereOfChange(change).join(', '), change.nextStep].filter(Boolean).map((line) => `  ${line}`),
  ];
  return [
    `${releasesOfReview(review)}. ${tallyOfReview(review)}.`,
    ...review.changes.flatMap(lines),
    ...(review.elsewhere.length > 0 ? ['', 'Only on other releases', ...review.elsewhere.flatMap(lines)] : []),
    ...(link ? ['', link] : []),
  ];
}
