import type { Example } from './example';
import { FIELD_WORK } from './fieldWork';
import { FIRST_VISIT } from './firstVisit';
import { TROUBLES } from './troubles';
import { WORKED_CASES } from './workedCases';

export const SHELVES: [title: string, examples: Example[]][] = [
  ['From permission to gid', [FIRST_VISIT, ...WORKED_CASES]],
  ['APKs, reviews, captures and updates', FIELD_WORK],
  ['Troubles that people meet', TROUBLES],
];

export const EXAMPLES = SHELVES.flatMap(([, examples]) => examples);
