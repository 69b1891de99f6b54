// Entries of the input that are marked `curated` were written from memory. One is bundled as a rule only if it is listed
// here, beside the place in Android's source that makes the check.

const CHECKED: [entries: RegExp, checkedIn: string][] = [];

export const isChecked = (key: string): boolean => CHECKED.some(([entries]) => entries.test(key));
