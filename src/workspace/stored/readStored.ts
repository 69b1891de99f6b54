import { Damaged } from '../../base/bytes';
import { readJson } from '../../base/readJson';
import type { InputFile } from '../../formats/intake/inputFile';
import { restoreProjectFile } from '../../formats/intake/projectInput';
import { withWarning } from '../../formats/intake/opened';
import { readPackageText } from '../../formats/intake/readText';
import { STORED_SCHEMA, STORED_VERSION, type Restored, type Stored } from './format';

export function readStored(json: string): Restored {
  const version = Number(/"version":\s*(\d+)/.exec(json.slice(0, 200))?.[1]);
  if (version > STORED_VERSION)
    throw new Damaged(
      `It was saved by a newer Sandglass, in format ${version}.`,
      'Reload the page, or update Sandglass.',
    );
  const result = readJson(json, STORED_SCHEMA);
  if (!('value' in result)) throw new Damaged(`It is not a whole workspace. ${result.cause}`, 'Ask for it again.');
  const { files, actions, baseline, view = {} } = result.value;
  const read = (stored: Stored['files']): InputFile[] =>
    stored.map(({ path, text, facts, project, notes = [] }) =>
      notes.reduce(
        withWarning,
        project ? restoreProjectFile(path, text, facts, project) : readPackageText(path, text, facts),
      ),
    );
  return {
    inputs: read(files),
    actions,
    baseline: baseline && { inputs: read(baseline.files), actions: baseline.actions, isPartial: baseline.isPartial },
    view,
  };
}
