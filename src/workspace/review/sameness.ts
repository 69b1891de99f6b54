import type { InputFile } from '../../formats/intake/inputFile';
import { isEvent, settingsAfter, type Action, type Workspace } from '../workspace';

/** A package has more to it than its text, and two builds may differ in nothing but code that is not read yet. */
export function isSameFile(file: InputFile, other: InputFile | undefined): boolean {
  if (file === other) return true;
  if (file.status !== 'read' || other?.status !== 'read' || file.path !== other.path || file.text !== other.text)
    return false;
  return (
    file.facts === other.facts ||
    (file.facts?.code !== undefined && JSON.stringify(file.facts) === JSON.stringify(other.facts))
  );
}

/** A setting that is changed and changed back leaves no difference. */
const outcomeOf = (actions: Action[]): string =>
  JSON.stringify([settingsAfter(actions), actions.filter(isEvent)], (_, value: unknown) =>
    value instanceof Map ? [...value] : value,
  );

export function areIdentical(before: Workspace, after: Workspace): boolean {
  return (
    before.inputs.length === after.inputs.length &&
    before.inputs.every((file, index) => isSameFile(file, after.inputs[index])) &&
    outcomeOf(before.actions) === outcomeOf(after.actions)
  );
}
