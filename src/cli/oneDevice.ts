import type { InputFile } from '../formats/intake/inputFile';
import { anyClashIn, describeClash } from '../workspace/inputs/devices';
import { Failure } from './failure';

export function refuseTwoDevices(inputs: InputFile[]): void {
  const clash = anyClashIn(inputs);
  if (clash)
    throw new Failure(`${describeClash(clash)} Give the files of one, or compare the two with sandglass diff.`);
}
