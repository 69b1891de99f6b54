import { BAND_ORDER } from '../../../../analysis/verdict/bands';
import { compareText, unique } from '../../../../base/collections';
import type { ReleaseAnswer, ReleaseColumn } from '../../../../workspace/results/acrossReleases';
import type { BandName } from '../../../parts/graph/chains';

/** Neighbouring releases that give the same answer. */
export interface Run {
  apis: number[];
  /** Null: there is nothing to draw. */
  band: BandName | null;
  words: string;
}

export interface ReleaseRow {
  permission: string;
  runs: Run[];
}

const WORDS: Record<ReleaseAnswer['obtainedBy'], string> = {
  prompt: 'Prompt',
  settings: 'Settings',
  install: 'At install',
  system: 'By the system',
  unknown: 'Not known',
  never: 'Never',
  absent: 'Ignored',
};

const EFFECTS = { boot: 'No boot', install: 'No install', crash: 'A crash', feature: 'A feature fails' };

function runsOf(columns: ReleaseColumn[], cellOf: (column: ReleaseColumn) => Omit<Run, 'apis'>): Run[] {
  const runs: Run[] = [];
  for (const column of columns) {
    const [cell, last] = [cellOf(column), runs.at(-1)];
    if (last?.words === cell.words) last.apis.push(column.api);
    else runs.push({ ...cell, apis: [column.api] });
  }
  return runs;
}

function cellOf({ obtainedBy, gids, isOnByDefault }: ReleaseAnswer): Omit<Run, 'apis'> {
  const details = [isOnByDefault && 'on by default', gids.length > 0 && `gid ${gids.join(' ')}`].filter(Boolean);
  return { band: obtainedBy === 'absent' ? null : obtainedBy, words: [WORDS[obtainedBy], ...details].join(', ') };
}

/** One row for each permission that any release has, in the order of the newest release's bands. */
export function rowsOf(columns: ReleaseColumn[]): ReleaseRow[] {
  const rankOf = ({ runs }: ReleaseRow): number =>
    [...BAND_ORDER, null].findIndex((band) => band === runs.at(-1)?.band);
  return unique(columns.flatMap(({ answers }) => [...answers.keys()]))
    .map((permission) => ({
      permission,
      runs: runsOf(columns, ({ answers }) => cellOf(answers.get(permission) ?? { obtainedBy: 'absent', gids: [] })),
    }))
    .sort((a, b) => rankOf(a) - rankOf(b) || compareText(a.permission, b.permission));
}

export function problemRuns(columns: ReleaseColumn[]): Run[] {
  return runsOf(columns, ({ problem }) =>
    problem
      ? {
          band: 'missing',
          words: problem.breaks ? `${EFFECTS[problem.breaks.effect]}: ${problem.breaks.phrase}` : 'An error',
        }
      : { band: null, words: 'Nothing found' },
  );
}
