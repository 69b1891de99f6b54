import { useMemo } from 'react';
import { twoVersionsIn, type TwoVersions } from '../../workspace/review/versions';
import type { Workspace } from '../../workspace/workspace';
import { go, resetView } from './viewStore';
import { revise, useWorkspace } from './workspaceStore';

export function useTwoVersions(): TwoVersions | undefined {
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const apps = useWorkspace(({ evaluation }) => evaluation?.assumptions);
  return useMemo(() => twoVersionsIn(apps ?? [], inputs), [apps, inputs]);
}

export const describeVersions = ({ name = 'one app', older, newer }: TwoVersions): string =>
  `Two versions of ${name} are loaded: ${older}, then ${newer}.`;

/** Each version becomes one side of a review. The other files stand on both. */
export function compareVersions({ older, newer }: TwoVersions): void {
  resetView();
  go('review');
  void revise(({ inputs, actions }) => {
    const without = (path: string): Workspace => ({
      inputs: inputs.filter((file) => file.path !== path),
      actions: actions.filter((action) => !('file' in action) || action.file !== path),
    });
    return { ...without(older), example: null, baseline: { ...without(newer), isPartial: false } };
  });
}
