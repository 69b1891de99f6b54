import type { Scenario } from '../scenario';
import type { Run, StepKind } from '../timeline';
import type { Layer } from './parts';

/** A key step, found by what happens there, so that it follows the simulation. The search goes on from the stop before. */
export interface Stop {
  /** With none, it is the step just before `chapter`. */
  kind?: StepKind;
  chapter?: string;
  label?: RegExp;
  /** The label of the call that the step belongs to. */
  of?: RegExp;
  /** A few words that stand in the picture. */
  pin?: string;
  /** The process that they stand under, where that is not the one that acts. */
  pinAt?: string;
  /** With none, the simulation's own sentence is said. */
  answer?: string;
}

export interface Lesson {
  id: string;
  title: string;
  question: string;
  /** Other words that people look for it by. */
  subjects: string;
  layers: Layer[];
  /** The processes on stage, by their names in the scenario. */
  cast: string[];
  /** The objects whose lines are drawn. Otherwise, all. */
  objects?: string[];
  build: (userSpace: Scenario['userSpace']) => Scenario;
  stops: Stop[];
}

/** The index of each stop's step, or -1 where free play has taken it away. */
export function findStops({ steps, chapters, calls }: Run, stops: Stop[]): number[] {
  let from = 0;
  return stops.map(({ kind, chapter, label, of }) => {
    const first = chapter ? (chapters.find(({ title }) => title === chapter)?.firstStep ?? Infinity) : 0;
    const found = steps.findIndex((step, index) =>
      kind
        ? index >= Math.max(from, first) &&
          step.kind === kind &&
          (label?.test(step.label) ?? true) &&
          (of?.test(calls[step.call ?? -1]?.label ?? '') ?? true)
        : index === first - 1,
    );
    from = Math.max(from, found + 1);
    return found;
  });
}
