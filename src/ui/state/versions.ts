import { useMemo } from 'react';
import { parted } from '../../workspace/review/baseline';
import { twoVersionsIn, type TwoVersions } from '../../workspace/review/versions';
import { go, resetView } from './viewStore';
import { revise, useWorkspace } from './workspaceStore';

export function useTwoVersions(): TwoVersions | undefined {
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const apps = useWorkspace(({ evaluation }) => evaluation?.assumptions);
  return useMemo(() => twoVersionsIn(apps ?? [], inputs), [apps, inputs]);
}

export const describeVersions = ({ name = 'one app', older, newer }: TwoVersions): string =>
  `Two versions of ${name} are loaded: ${older}, then ${newer}.`;

export function compareVersions(pair: TwoVersions): void {
  resetView();
  go('review');
  void revise((revision) => ({ ...parted(pair, revision), example: null }));
}
