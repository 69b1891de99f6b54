import type { InputFile } from '../../formats/intake/inputFile';
import { placeFromPath } from '../../platform/partitions';
import { isEvent, settingsAfter, type Action, type Workspace } from '../workspace';
import { sortInputs } from './sortInputs';

/** Once things have been done to the device, a new app is installed after them, and not at the start. */
export function lateInstalls({ inputs: before, actions }: Workspace, inputs: InputFile[]): Action[] {
  if (!actions.some(isEvent)) return [];
  return sortInputs(inputs, settingsAfter(actions))
    .apps.filter(({ path }) => !before.some((file) => file.path === path) && !placeFromPath(path))
    .flatMap(({ path: file }): Action[] => [
      { type: 'set-app', file, changes: { isHeldBack: true } },
      { type: 'install', file },
    ]);
}
