import type { Value } from './values';

/** `likely`: it follows if the build is given nothing from outside. `maybe`: it hangs on something that is not known. */
export type Certainty = 'sure' | 'likely' | 'maybe';

const guessedNames = new WeakMap<Map<string, Value>, Set<string>>();

/** Follows which values rest on a guess, through the variables that hold them and the branches that they choose. */
export class Doubts {
  /** Of the branch that is being read. */
  certainty: Certainty = 'sure';
  private guesses = 0;

  guess<Result>(result: Result): Result {
    this.guesses++;
    return result;
  }

  /** The result of some work, and how sure it is. */
  weigh<Result>(work: () => Result): [Result, Certainty] {
    const before = this.guesses;
    const result = work();
    return [result, this.certainty === 'sure' && this.guesses > before ? 'likely' : this.certainty];
  }

  under<Result>(certainty: Certainty, work: () => Result): Result {
    const outer = this.certainty;
    if (outer !== 'maybe' && certainty !== 'sure') this.certainty = certainty;
    try {
      return work();
    } finally {
      this.certainty = outer;
    }
  }

  read(holder: Map<string, Value>, name: string): Value | undefined {
    return guessedNames.get(holder)?.has(name) ? this.guess(holder.get(name)) : holder.get(name);
  }

  /** What only may happen does not displace a value that is there. */
  write(holder: Map<string, Value>, name: string, value: Value, certainty: Certainty): void {
    if (certainty !== 'maybe' || (holder.get(name) ?? null) === null) holder.set(name, value);
    if (certainty === 'sure') guessedNames.get(holder)?.delete(name);
    else guessedNames.set(holder, (guessedNames.get(holder) ?? new Set<string>()).add(name));
  }
}
