import type { Source } from '../../../../base/source';
import type { Certainty } from './doubts';
import type { Value } from './values';

/** A call or an assignment that is addressed to Gradle. */
export interface Statement {
  /** The blocks that it stands in, then its own names: `android`, `defaultConfig`, `targetSdk`. */
  path: string[];
  args: Value[];
  named: Map<string, Value>;
  isAssignment: boolean;
  source: Source;
  certainty: Certainty;
}

export interface Host {
  /** What the build's own plug-ins declare under a name. */
  declared(name: string): Value[];
  /** The value at the end of these names, or a name that is final, such as a catalogue's. */
  read(path: string[], isFinal: boolean): Value | undefined;
  /** Undefined leaves it to the reader to enter the statement's block. */
  hear(statement: Statement): Value | undefined;
}
