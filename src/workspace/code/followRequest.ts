import * as v from 'valibot';

/** Which call to follow. Links and saved work store this. */
export const FOLLOW_SCHEMA = v.object({
  permission: v.string(),
  /** Absent: an ordinary app that holds the permission. */
  packageName: v.optional(v.string()),
  /** As `LocationManager.getLastKnownLocation`. Absent: one that the app's code calls, or else the most telling. */
  method: v.optional(v.string()),
  /** The descriptor of a method of the app that calls it. Absent: the first. */
  caller: v.optional(v.string()),
  /** Played as if the app lacked what it holds, or held what it lacks. */
  isReversed: v.optional(v.boolean()),
});

export type FollowRequest = v.InferOutput<typeof FOLLOW_SCHEMA>;
