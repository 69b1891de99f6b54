import { inspectCapture, type Inspection } from '../../analysis/capture/inspectCapture';
import { readCapture } from '../../formats/capture/capture';
import { holdsCapture, type InputFile } from '../../formats/intake/inputFile';
import { loadPlatform } from '../../platform/platform';
import { detectRelease } from '../inputs/detectRelease';
import { withPrintedGids } from '../setup/recordedApps';
import { sortInputs } from '../inputs/sortInputs';
import { settingsAfter } from '../workspace';

/** Reads all the binder data among the inputs as one capture. */
export async function inspectInputs(inputs: InputFile[]): Promise<Inspection> {
  const files = inputs.filter(holdsCapture).map(({ path, text }) => ({ path, text, warn: () => undefined }));
  const sorted = sortInputs(inputs, settingsAfter([]));
  const { aids } = await loadPlatform(detectRelease(sorted).api, sorted.overlays);
  return inspectCapture(readCapture(files), aids, withPrintedGids(sorted.listed, sorted.record, 0));
}
