// What a project's build would do, beyond the manifest that it makes.
import { shortPermission } from '../../platform/names';
import type { Finding } from '../finding';
import type { Change, Side } from './change';

/** `group:name:version` without its version. */
export const libraryName = (library: string): string => /^[^:]+:[^:]+/.exec(library)?.[0] ?? library;

const conflictsOf = (name: string, { findings }: Side): Finding[] =>
  findings.filter((finding) => finding.package === name && finding.code === 'merge-conflict');

/** A finding ends with its remedy. */
export function partsOf({ message }: Finding): [fault: string, remedy: string | undefined] {
  const [, fault = message, remedy] = /^(.*\.) ([A-Z].*)$/s.exec(message) ?? [];
  return [fault, remedy];
}

export function newConflicts(name: string, before: Side, after: Side): Change[] {
  // A conflict names lines, which move.
  const keyOf = ({ message }: Finding): string => message.replace(/\S*[/\\]\S+|:\d+|line \d+/g, '');
  const had = new Set(conflictsOf(name, before).map(keyOf));
  return conflictsOf(name, after)
    .filter((conflict) => !had.has(keyOf(conflict)))
    .map((conflict, index) => {
      const [message, nextStep = 'Add the tools: marker that settles it.'] = partsOf(conflict);
      const { source, snippet, breaks, permission } = conflict;
      const subject = permission ?? `conflict ${index + 1}`;
      return {
        package: name,
        kind: 'build-fails',
        name: subject,
        severity: 'error',
        message,
        nextStep,
        side: 'after',
        source,
        snippet,
        breaks,
        why: [],
      };
    });
}

export function newExpectations(name: string, before: Side, after: Side, requested: string[]): Change[] {
  const had = new Set([...requested, ...(before.builds.get(name)?.expected ?? []).map((each) => each.name)]);
  return (after.builds.get(name)?.expected ?? [])
    .filter((each) => !had.has(each.name))
    .map(({ name: permission, library, source }) => ({
      package: name,
      kind: 'permission-expected',
      name: permission,
      severity: 'note',
      message: `${name} can expect ${shortPermission(permission)}, which ${libraryName(library)} usually adds.`,
      nextStep: 'Build it, and compare the APKs to be sure. To keep it out, use tools:node="remove".',
      side: 'after',
      source,
      why: [],
      cause: { kind: 'merge', package: name, text: `it now depends on ${libraryName(library)}`, source },
    }));
}
