import { uniqueBy } from '../../base/collections';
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
  why: Reason[];
  /** At a directory that is only passed through. */
  isOnTheWay?: boolean;
  /** What is asked of it, where one place has several gates of a kind: `find`, `call`. */
  step?: string;
  /** Ends the sentence "It may not, because …". */
  cause?: string;
  remedies?: Remedy[];
  /** The `avc:` line that the device logs. */
  logged?: string;
  /** Decided by stock Android's policy, and not by a device's. */
  isStock?: boolean;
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

/** A refusal decides, even beyond a gate that cannot be told. `refusal` says what the caller then sees. */
export function throughGates(
  gates: Gate[],
  opening: Reason[],
  refusal: (gate: Gate) => Pick<Answer, 'headline' | 'printed'>,
): Answer {
  const stop = gates.find(({ verdict }) => verdict === 'denied');
  const doubts = gates.filter(({ verdict }) => verdict === 'undetermined');
  const met = stop ? gates.slice(0, gates.indexOf(stop) + 1) : gates;
  // A directory that anyone may pass through is not worth a step.
  const telling = met.filter(
    ({ isOnTheWay, verdict, kind, detail }) =>
      !isOnTheWay || verdict !== 'granted' || (kind === 'mode' && !/[xt]$/.test(detail ?? '')),
  );
  const why = uniqueBy([...opening, ...telling.flatMap((gate) => gate.why)], ({ text }) => text);
  if (stop) return { verdict: 'denied', why, gates, remedies: stop.remedies ?? [], ...refusal(stop) };
  const remedies = uniqueBy(
    doubts.flatMap((gate) => gate.remedies ?? []),
    ({ text }) => text,
  );
  return doubts.length > 0
    ? answer('undetermined', 'It cannot be told', why, { gates, remedies })
    : answer('granted', 'Allowed', why, { gates });
}
