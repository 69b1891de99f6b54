import { create } from 'zustand';
import { uniqueBy } from '../../base/collections';
import type { FileToRead } from '../../formats/intake/rawFile';
import { go } from './viewStore';

/** An update can be gigabytes, so it is read where it lies, and is no part of a saved workspace or a link. */
interface RecoveryState {
  update: FileToRead | null;
  /** The build that `update` is compared with. */
  older: FileToRead | null;
  certificates: FileToRead[];
  properties: [name: string, value: string][];
}

export const NO_UPDATE: RecoveryState = { update: null, older: null, certificates: [], properties: [] };

export const useRecovery = create<RecoveryState>(() => NO_UPDATE);

/** Of two updates that come together, the first is the older. */
export function openInRecovery([first, second]: FileToRead[], certificates: FileToRead[]): void {
  useRecovery.setState((state) => ({
    certificates:
      certificates.length > 0
        ? uniqueBy([...certificates, ...state.certificates], ({ path }) => path)
        : state.certificates,
    ...(first && { update: second ?? first, older: second ? first : null, properties: [] }),
  }));
  go(second ? 'recovery/builds' : 'recovery/package');
}

export function setProperties(changes: [name: string, value: string][]): void {
  useRecovery.setState(({ properties }) => ({ properties: [...new Map([...properties, ...changes])] }));
}
