import * as v from 'valibot';

/** Carried by each file of a project, from the walk of its folder into saved work. */
export const PROJECT_MARK_SCHEMA = v.object({
  /** When the file was last changed, in milliseconds. Git and some archives do not say. */
  modified: v.optional(v.number()),
});

export type ProjectMark = v.InferOutput<typeof PROJECT_MARK_SCHEMA>;
