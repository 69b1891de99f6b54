import * as v from 'valibot';
import { PACKAGE_FACTS_SCHEMA } from '../../formats/app/apk/packageFacts';
import { PROJECT_MARK_SCHEMA } from '../../formats/app/gradle/projectMark';
import type { InputFile } from '../../formats/intake/inputFile';
import { INTERVENTION_SCHEMA } from '../../simulation/binder/scenario';
import { FOLLOW_SCHEMA } from '../code/followRequest';
import { QUESTION_SCHEMA } from '../results/ask';
import { FILTER_SCHEMA } from '../results/filter';
import type { Baseline } from '../review/review';
import { SUBJECT_SCHEMA } from '../results/subject';
import { ACTION_SCHEMA, type Workspace } from '../workspace';

// The form in which a workspace is saved, in a file, in a link and in the browser. docs/sharing.md describes it.
// It holds texts and facts, never what was read from them, so the readers are free to change.

export const STORED_FORMAT = 'sandglass-workspace';
export const STORED_VERSION = 1;

const text = v.string();
const FILES = v.array(
  v.object({
    path: text,
    text,
    facts: v.optional(PACKAGE_FACTS_SCHEMA),
    project: v.optional(PROJECT_MARK_SCHEMA),
    /** Warnings about the file's bytes, which its text does not show again. */
    notes: v.optional(v.array(v.object({ cause: text, remedy: text }))),
  }),
);
const SIDE = { files: FILES, actions: v.array(ACTION_SCHEMA) };

/** A part of the view that cannot be read is left at its default, and never stops the files from loading. */
const lenient = <Schema extends v.GenericSchema>(
  schema: Schema,
): v.SchemaWithFallback<v.OptionalSchema<Schema, undefined>, undefined> => v.fallback(v.optional(schema), undefined);
const index = v.pipe(v.number(), v.integer(), v.minValue(0));

const VIEW = v.object({
  route: lenient(text),
  selection: lenient(SUBJECT_SCHEMA),
  focus: lenient(v.array(text)),
  search: lenient(text),
  filter: lenient(FILTER_SCHEMA),
  question: lenient(QUESTION_SCHEMA),
  processes: lenient(v.array(text)),
  binder: lenient(
    v.object({
      step: lenient(index),
      depth: lenient(v.picklist([1, 2, 3])),
      packageName: lenient(text),
      service: lenient(text),
      followed: lenient(FOLLOW_SCHEMA),
      userSpace: lenient(v.picklist(['android-9', 'android-15'])),
      /** As a scenario file, which has a version of its own. */
      scenario: lenient(text),
      interventions: lenient(v.record(text, v.array(INTERVENTION_SCHEMA))),
    }),
  ),
});

export const STORED_SCHEMA = v.object({
  format: v.literal(STORED_FORMAT),
  version: v.literal(STORED_VERSION),
  ...SIDE,
  baseline: v.optional(v.object({ ...SIDE, isPartial: v.boolean() })),
  view: lenient(VIEW),
});

export type StoredView = v.InferOutput<typeof VIEW>;
export type Stored = v.InferOutput<typeof STORED_SCHEMA>;

export interface Restored extends Workspace {
  baseline?: Baseline;
  view: StoredView;
}

/** `isShared` leaves out icons, which are large, and the files that could not be read, which may hold anything. */
export function store(
  { inputs, actions, baseline }: Workspace & { baseline?: Baseline },
  view: StoredView,
  { isShared = false } = {},
): Stored {
  const filesOf = (files: InputFile[]): Stored['files'] =>
    files.flatMap((file) => {
      if (file.status !== 'read')
        return isShared || file.status !== 'broken' || file.text === undefined
          ? []
          : [{ path: file.path, text: file.text }];
      const notes = file.warnings.flatMap(({ line, cause, remedy }) => (line === null ? { cause, remedy } : []));
      return [
        {
          path: file.path,
          text: file.text,
          facts: file.facts && isShared ? { ...file.facts, icon: undefined } : file.facts,
          project: file.project,
          notes: notes.length > 0 ? notes : undefined,
        },
      ];
    });
  return {
    format: STORED_FORMAT,
    version: STORED_VERSION,
    files: filesOf(inputs),
    actions,
    baseline: baseline && { files: filesOf(baseline.inputs), actions: baseline.actions, isPartial: baseline.isPartial },
    view,
  };
}
