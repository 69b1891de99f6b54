import { resolve } from 'node:path';
import { SEVERITIES, type Severity } from '../../analysis/finding';
import { isBuildOutput, isInstalledPackage } from '../../formats/app/gradle/projectPaths';
import type { FailedFile, InputFile } from '../../formats/intake/inputFile';
import type { Opened } from '../../formats/intake/openFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { NEWEST_API } from '../../platform/releases';
import { sortInputs } from '../../workspace/inputs/sortInputs';
import { acrossReleases, alignSides, reviewOf, type Review } from '../../workspace/review/review';
import { store } from '../../workspace/stored/format';
import { LONGEST_LINK, toFragment } from '../../workspace/stored/link';
import { settingsAfter, type Action, type Workspace } from '../../workspace/workspace';
import { checkFlagNames, openWorkspace, type DeviceOptions } from '../deviceOptions';
import { Failure } from '../failure';
import { listFiles, openListed, readPaths } from '../readPaths';
import type { Git } from './git';
import { filesInGit, ignoredByGit, isInGit, pathOfGitSide } from './gitSide';

export interface ReviewOptions extends DeviceOptions {
  failOn?: Severity;
  oldApi?: number;
  oldTargetSdk?: number;
  with?: string[];
  link?: string;
  /** Only one side was named, so it must be a diff, which holds both. */
  isPatch?: boolean;
}

/** Where revisions are looked up, and where warnings go. */
export interface Surroundings {
  cwd: string;
  git?: Git;
  warn: (text: string) => void;
}

export interface Sides {
  names: [string, string];
  before: Workspace;
  after: Workspace;
}

/** Null: the revision has no such path. */
type Listing = (FileToRead | FailedFile)[] | null;

const isOfProject = (file: FileToRead | FailedFile): boolean => !('status' in file) && file.project !== undefined;

/** A checkout holds more than a revision does: what a build and npm have put there. None of that is a change. */
async function levelled(names: string[], listings: Listing[], { cwd, warn }: Surroundings): Promise<Listing[]> {
  const [inGit, onDisk] = [names.findIndex(isInGit), names.findIndex((name) => !isInGit(name))];
  const hasOutput = listings.map((files) => files?.some((file) => isOfProject(file) && isBuildOutput(file.path)));
  const isUneven = hasOutput[0] !== hasOutput[1] && listings.every((files) => files?.some(isOfProject));
  if (isUneven) warn("Only one side has been built, so Gradle's output is left out, and the sources are compared.");
  const sources = listings.map(
    (files) => files && files.filter((file) => !(isUneven && isOfProject(file) && isBuildOutput(file.path))),
  );
  const checkout = sources[onDisk];
  if (inGit < 0 || !checkout) return sources;

  const ignored = await ignoredByGit(
    checkout.flatMap((file) => (isOfProject(file) ? file.path : [])),
    names[onDisk] ?? cwd,
  );
  const isOneFolder = resolve(cwd, pathOfGitSide(names[inGit] ?? '')) === resolve(names[onDisk] ?? '');
  // Each side's package.json says which of the installed packages it uses.
  const lent = checkout.filter(({ path }) => isOneFolder && ignored.has(path) && isInstalledPackage(path));
  return sources.map((files) => files && [...files.filter(({ path }) => !ignored.has(path)), ...lent]);
}

function withTarget({ inputs, actions }: Workspace, targetSdk: number, unchanged: Opened[]): Workspace {
  const retargeting = sortInputs(inputs, settingsAfter(actions))
    .apps.filter(({ path }) => !unchanged.some(({ file }) => file.path === path))
    .map(({ path }): Action => ({ type: 'set-app', file: path, changes: { targetSdk } }));
  return { inputs, actions: [...actions, ...retargeting] };
}

export async function openSides(names: Sides['names'], options: ReviewOptions, around: Surroundings): Promise<Sides> {
  const listings = await Promise.all(
    names.map((name) => (isInGit(name) ? filesInGit(name, around.cwd, around.git) : listFiles([name]))),
  );
  // A file that a change adds or deletes is missing on one side. Missing on both, it is a mistake.
  if (listings.every((files) => !files)) throw new Failure(`${names[0]}: Neither revision has that path. Check it.`);
  const [oldFiles, newFiles] = await levelled(names, listings, around);
  const unchanged = await readPaths(options.with ?? []);
  async function open(
    name: string,
    files: Listing | undefined,
    api: number | undefined,
    isOld = false,
  ): Promise<Workspace> {
    if (!files) around.warn(`${name}: That revision has no such path, so this side is empty.`);
    // A revision from before the first app is an empty side too.
    const opened = files ? await openListed(files, isInGit(name) ? [] : [name]) : [];
    const oldSide = isOld && names[0] === names[1] ? opened[0]?.oldSide?.map((file) => ({ file })) : undefined;
    if (isOld && options.isPatch && !oldSide && opened.every(({ file }) => file.status === 'read'))
      throw new Failure(`${name}: This is not the output of git diff, so name the new side too.`);
    return openWorkspace([...(oldSide ?? opened), ...unchanged], { ...options, api });
  }
  const old = await open(names[0], oldFiles, options.oldApi ?? options.api, true);
  const [before, after] = alignSides(
    {
      ...(options.oldTargetSdk === undefined ? old : withTarget(old, options.oldTargetSdk, unchanged)),
      isPartial: false,
    },
    await open(names[1], newFiles, options.api ?? (options.oldApi && NEWEST_API)),
  );
  return { names, before, after };
}

function saysNothingOfPackages(file: InputFile): boolean {
  return (
    file.status !== 'read' ||
    file.content.kind === 'processes' ||
    (file.content.kind === 'dump' && !file.content.record)
  );
}

export async function reviewSides({ names, before, after }: Sides, options: ReviewOptions): Promise<Review> {
  checkFlagNames(options, [before, after]);
  if ([...before.inputs, ...after.inputs].every(saysNothingOfPackages))
    throw new Failure(
      `${names.join(' and ')}: Neither holds a package or a platform file, so there is nothing to compare.`,
    );
  return acrossReleases(await reviewOf(before, after), before, after);
}

export function reachesThreshold({ changes, elsewhere }: Review, { failOn, api }: ReviewOptions): boolean {
  // With no release named, a change counts on whichever release the app runs on.
  const counted = api === undefined ? [...changes, ...elsewhere] : changes;
  return counted.some(({ severity }) => failOn && SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn));
}

export function linkTo(
  address: string | undefined,
  { before, after }: Sides,
  { warn }: Surroundings,
): string | undefined {
  if (!address) return undefined;
  const link =
    address.replace(/#.*/, '') +
    toFragment(store({ ...after, baseline: { ...before, isPartial: false } }, { route: 'review' }, { isShared: true }));
  if (link.length <= LONGEST_LINK) return link;
  warn(
    `The link would be ${link.length} characters, over the limit of ${LONGEST_LINK}, and is left out. Attach --format html instead.`,
  );
  return undefined;
}
