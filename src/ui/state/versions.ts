import { groupBy } from '../../base/collections';
import type { InputFile } from '../../formats/intake/inputFile';
import type { AppAssumptions } from '../../workspace/setup/appFromManifest';
import type { Workspace } from '../../workspace/workspace';
import { go, resetView } from './viewStore';
import { revise } from './workspaceStore';

export interface TwoVersions {
  name: string;
  older: string;
  newer: string;
}

/** An app that is loaded twice. The version code says which is the older, or else the order of arrival. */
export function twoVersionsIn(apps: AppAssumptions[], inputs: InputFile[]): TwoVersions | undefined {
  const loose = apps.filter(({ project }) => !project);
  for (const [name, versions] of groupBy(loose, (app) => app.name.value)) {
    if (versions.length !== 2) continue;
    const [older, newer] = inputs
      .filter(({ path }) => versions.some(({ file }) => file === path))
      .sort((a, b) => versionCodeOf(a) - versionCodeOf(b) || 0);
    if (older && newer) return { name, older: older.path, newer: newer.path };
  }
  return undefined;
}

const versionCodeOf = (file: InputFile): number =>
  file.status === 'read' && file.content.kind === 'manifest' ? Number(file.content.manifest.versionCode) : NaN;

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
