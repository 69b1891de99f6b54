// Which line labels a file or a service, as libselinux and the kernel choose it.

import type { LabelEntry } from '../../formats/selinux/contextFiles';
import { pathMatcher } from '../../formats/selinux/pathPattern';
import type { GenfsEntry, Policy } from '../../formats/selinux/policy';

const META = /[.^$?*+|[({]/;

/** What every match starts with. It saves compiling most patterns. */
function fixedStart(pattern: string): string {
  const stem = /^\/[^/.^$?*+|[({\\]*\//.exec(pattern)?.[0] ?? '';
  return pattern.includes('|') ? stem : (/^[\w/-]*(?![?*{])/.exec(pattern)?.[0] ?? '');
}

/** A plain path outranks any pattern, and within each kind the last match counts. */
export function fileLabeller(entries: LabelEntry[]): (path: string, className?: string) => LabelEntry | undefined {
  const isPlain = ({ key }: LabelEntry): boolean => !META.test(key.replace(/\\./g, ''));
  const specs = [...entries.filter((entry) => !isPlain(entry)), ...entries.filter(isPlain)]
    .reverse()
    .map((entry) => ({ entry, start: fixedStart(entry.key), matches: null as ((path: string) => boolean) | null }));
  return (written, className) => {
    const path = written.replace(/\/+/g, '/').replace(/(?<=.)\/$/, '');
    const found = specs.find(
      (spec) =>
        path.startsWith(spec.start) &&
        (!className || (spec.entry.className ?? className) === className) &&
        (spec.matches ??= pathMatcher(spec.entry.key))(path),
    )?.entry;
    return found?.context === '<<none>>' || !path ? undefined : found;
  };
}

function longest<Entry>(entries: Entry[], keyOf: (entry: Entry) => string): Entry | undefined {
  return entries.toSorted((a, b) => keyOf(b).length - keyOf(a).length)[0];
}

/** Before Android 8, services were looked up as properties are: by the longest prefix. */
export function serviceEntry(entries: LabelEntry[], name: string, isByPrefix: boolean): LabelEntry | undefined {
  const matching = entries.filter(({ key }) => (isByPrefix ? name.startsWith(key) : name === key));
  return longest(matching, ({ key }) => key) ?? entries.find(({ key }) => key === '*');
}

/** The prefix is one of characters, not of whole names. `path` starts at the mount point. */
export function genfsEntry(
  policy: Policy,
  filesystem: string,
  path: string,
  className: string,
): GenfsEntry | undefined {
  const matching = (policy.genfs.get(filesystem) ?? []).filter(
    (entry) => path.startsWith(entry.path) && (entry.className ?? className) === className,
  );
  return longest(matching, (entry) => entry.path);
}
