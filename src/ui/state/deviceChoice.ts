import type { DeviceClash } from '../../workspace/inputs/devices';
import { removeFiles } from './fileActions';
import { go, resetView } from './viewStore';
import { revise } from './workspaceStore';

export function chooseDevice({ usedFiles, setAside }: DeviceClash, which: 'used' | 'other'): void {
  if (which === 'other') resetView();
  removeFiles((which === 'other' ? usedFiles : setAside).map(({ path }) => path));
}

/** The device in use becomes the old side. Files of neither stand on both. */
export function compareDevices({ usedFiles, setAside }: DeviceClash): void {
  resetView();
  go('review');
  void revise(({ inputs, actions }) => ({
    inputs: inputs.filter((file) => !usedFiles.includes(file)),
    actions,
    example: null,
    baseline: { inputs: inputs.filter((file) => !setAside.includes(file)), actions, isPartial: false },
  }));
}
