import * as v from 'valibot';

export const SUBJECT_SCHEMA = v.object({
  kind: v.picklist([
    'package',
    'permission',
    'permission-group',
    'linux-group',
    'gid',
    'checker',
    'origin',
    'file',
    'code',
  ]),
  name: v.string(),
});

/** Something that can be selected and explained. */
export type Subject = v.InferOutput<typeof SUBJECT_SCHEMA>;

export function idOf({ kind, name }: Subject): string {
  return `${kind}:${name}`;
}
