import { asReason, type Reason } from '../../base/source';
import type { Deed } from '../deeds';

/** Something that would turn a denial into a yes. */
export interface Remedy extends Reason {
  /** Lines to add to a file. */
  snippet?: string;
  deed?: Deed;
}

type Verdict = 'granted' | 'denied' | 'undetermined';

/** Who keeps a gate. `sandglass ask` prints the one that refuses as `deniedBy`. */
export type GateKind =
  | 'mode'
  | 'selinux'
  | 'mount'
  | 'storage'
  | 'group'
  | 'capability'
  | 'permission'
  | 'enabled'
  | 'visibility'
  | 'exported';

/** One check that a request has to pass. */
export interface Gate {
  kind: GateKind;
  /** Where it stands: a path, a service or a component. Neighbours with one place are drawn together. */
  place?: string;
  /** What it goes by, in a word or two: `rw-rw----`, a label, `CAMERA`. */
  detail?: string;
  verdict: Verdict;
  /** The last one says what was decided. */
  why: Reason[];
}

export interface Answer {
  verdict: Verdict;
  /** In the order in which the request meets them. Any after the first refusal are not reached. */
  gates?: Gate[];
  headline: string;
  why: Reason[];
  /** What Android would throw or log. */
  printed?: string;
  remedies: Remedy[];
}

export function answer(
  verdict: Answer['verdict'],
  headline: string,
  why: (Reason | string)[],
  rest: Partial<Answer> = {},
): Answer {
  return { verdict, headline, why: why.map(asReason), remedies: [], ...rest };
}
