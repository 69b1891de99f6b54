import type { Possibility, Refusal, StoryCue } from '../../analysis/explain/reading';
import type { Reason } from '../../base/source';
import type { ErrorKind } from '../../formats/log/wordings/wording';
import type { Question } from '../results/ask';

/** What the loaded files say of an error. */
export interface Settlement {
  /** `passes`: by these files the request should have gone through, so the cause lies outside them. */
  outcome: 'explains' | 'passes' | 'undetermined';
  text: string;
  why: Reason[];
  /** These take the place of what the text alone suggested. */
  possibilities?: Possibility[];
  package?: string;
  /** The same request, for Ask. Without one, the graph shows the package and permission. */
  question?: Question;
  permission?: string;
  /** The Binder screen draws the wait. */
  isInCapture?: boolean;
  /** A story that fits better than the text's. */
  story?: StoryCue;
}

export interface Diagnosis {
  kind: ErrorKind;
  title: string;
  /** The input that holds the log's excerpt. */
  file: string;
  line: number;
  count: number;
  /** `failure`: something did not work. `routine`: healthy devices log it too. */
  weight: 'crash' | 'failure' | 'routine';
  evidence: { line: number; text: string }[];
  cause: string;
  possibilities: Possibility[];
  /** Set while there is doubt that a file would end. */
  settledBy?: string;
  /** Why the apps that are loaded do not end it, and what would. */
  whyNoApp?: string;
  settlement?: Settlement;
  package?: string;
  permission?: string;
  refusal: Refusal;
  story?: StoryCue;
  /** The like request of an ordinary app, for Ask, while no file settles it. */
  question?: Question;
}
