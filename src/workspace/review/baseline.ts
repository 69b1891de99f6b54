import { unique } from '../../base/collections';
import { baseName } from '../../base/source';
import type { InputFile } from '../../formats/intake/inputFile';
import { areVersions } from '../inputs/addInputs';
import { isEvent, type Action, type Workspace } from '../workspace';
import { isProjectFile, namesakeOf } from './namesakes';
import type { TwoVersions } from './versions';

/** What a workspace is compared with. */
export interface Baseline extends Workspace {
  /** It holds only the old versions of some files. The workspace's other files and its assumptions stand on both sides. */
  isPartial: boolean;
}

/** A loose manifest or script is the old text of the project's file that it is most like. */
function placedInProject(old: InputFile, project: InputFile[]): InputFile {
  const isManifest = old.status === 'read' && old.content.kind === 'manifest' && !old.facts;
  const name = isManifest ? 'AndroidManifest.xml' : baseName(old.path);
  const lines = new Set(old.text?.split('\n').map((line) => line.trim()));
  const likeness = ({ text = '' }: InputFile): number =>
    text.split('\n').filter((line) => lines.has(line.trim())).length;
  const [file] = project.filter(({ path }) => baseName(path) === name).sort((a, b) => likeness(b) - likeness(a));
  return file && old.text !== undefined ? { ...file, text: old.text } : old;
}

/** The whole of the old side. */
export function completed(baseline: Baseline, after: Workspace): Workspace {
  if (!baseline.isPartial) return baseline;
  const project = after.inputs.filter(isProjectFile);
  // An old project is whole, or a module that is new would seem to have been there all along.
  const oldProject =
    baseline.inputs.filter(isProjectFile).length > 1 ? baseline.inputs.filter(isProjectFile) : undefined;
  const olds = oldProject ? baseline.inputs : baseline.inputs.map((old) => placedInProject(old, project));
  function versionsOf(file: InputFile): InputFile[] {
    if (!isProjectFile(file)) return olds.filter((old) => areVersions(old, file, after.inputs));
    return [oldProject ? namesakeOf(file.path, oldProject) : olds.find(({ path }) => path === file.path)].flatMap(
      (old) => old ?? [],
    );
  }
  const oldOf = new Map(after.inputs.map((file) => [file.path, versionsOf(file)]));
  const renamed = (path: string): string => oldOf.get(path)?.[0]?.path ?? path;
  const settings = after.actions
    .filter((action) => !isEvent(action))
    .map((action): Action => {
      const moved = 'file' in action ? { ...action, file: renamed(action.file) } : action;
      return moved.type === 'set-app' && moved.changes.libraryOf
        ? { ...moved, changes: { ...moved.changes, libraryOf: renamed(moved.changes.libraryOf) } }
        : moved;
    });
  const inputs = after.inputs
    .filter((file) => !(oldProject && isProjectFile(file)))
    .flatMap((file) => (oldOf.get(file.path)?.length ? (oldOf.get(file.path) ?? []) : file));
  return { inputs: unique([...inputs, ...olds]), actions: [...settings, ...baseline.actions] };
}

export function swapped(baseline: Baseline, { inputs, actions }: Workspace): Workspace & { baseline: Baseline } {
  const old = completed(baseline, { inputs, actions });
  return { inputs: old.inputs, actions: old.actions, baseline: { inputs, actions, isPartial: false } };
}

/** Each version becomes one side. Where that is sure to pair them, what is assumed later holds on both. */
export function parted(
  { older, newer }: TwoVersions,
  { inputs, actions }: Workspace,
): Workspace & { baseline: Baseline } {
  const isAbout = (action: Action, path: string): boolean => 'file' in action && action.file === path;
  const without = (path: string): Workspace => ({
    inputs: inputs.filter((file) => file.path !== path),
    actions: actions.filter((action) => !isAbout(action, path)),
  });
  const [before, after] = [without(newer), without(older)];
  const partial: Baseline = { inputs: inputs.filter(({ path }) => path === older), actions: [], isPartial: true };
  const whole = new Set(completed(partial, after).inputs);
  const isSure =
    !actions.some((action) => isEvent(action) || isAbout(action, older) || isAbout(action, newer)) &&
    whole.size === before.inputs.length &&
    before.inputs.every((file) => whole.has(file));
  return { ...after, baseline: isSure ? partial : { ...before, isPartial: false } };
}
