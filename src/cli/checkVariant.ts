import { unique } from '../base/collections';
import { listed } from '../base/words';
import { sortInputs } from '../workspace/inputs/sortInputs';
import { settingsAfter, type Workspace } from '../workspace/workspace';
import { Failure } from './failure';

/** A variant that no app has is a slip. */
export function checkVariant(variant: string | undefined, workspaces: Workspace[]): void {
  if (variant === undefined) return;
  const projects = workspaces.flatMap(({ inputs, actions }) =>
    sortInputs(inputs, settingsAfter(actions)).apps.flatMap(({ project }) => project ?? []),
  );
  if (projects.some(({ hasVariant }) => hasVariant)) return;
  const names = unique(projects.flatMap(({ variants }) => variants));
  const known = names.length > 0 ? `Choose ${listed(names, 'or', 24)}.` : "Name a project's folder.";
  throw new Failure(`--variant names ${variant}, but no application module has that variant. ${known}`);
}
