import type { Diagnosis } from '../../../workspace/explain/diagnosis';
import type { Status } from '../../kit/Status';

export const WEIGHTS: Record<Diagnosis['weight'], { status: Status; label: string; heading: string }> = {
  crash: { status: 'error', label: 'Crash', heading: 'Crashes' },
  failure: { status: 'warning', label: 'Failure', heading: 'Failures' },
  routine: { status: 'note', label: 'Often harmless', heading: 'Often harmless' },
};
