import { filesystemOf } from '../files/filesystem';
import { askFile } from '../files/askFile';
import type { Opening } from '../files/openings';
import type { Identity } from '../process/identity';
import { typeOf } from './context';
import type { Enforcer } from './domains';
import { confine, type Confined } from './policyGate';

type Standing = 'open' | 'closed' | 'unknown';

const ACCESSES: Record<string, 'read' | 'write' | 'execute'> = { read: 'read', write: 'write' };

/** Open if the policy allows any of what the group's bits allow. */
function standingOf(confined: Confined, { what, access }: Opening): Standing {
  const { device } = confined.enforcer;
  const path = what.replaceAll('*', '0');
  const isSocket = filesystemOf(device).find(path)?.type === 's';
  const standings = (isSocket ? ['write'] : access.split(', ')).map((word): Standing => {
    const { gates = [] } = askFile(device, confined.who, path, ACCESSES[word] ?? 'execute', confined);
    const verdicts = gates.flatMap(({ kind, verdict }) => (kind === 'selinux' ? verdict : []));
    return verdicts.includes('denied') ? 'closed' : verdicts.includes('undetermined') ? 'unknown' : 'open';
  });
  return standings.includes('open') ? 'open' : standings.includes('unknown') ? 'unknown' : 'closed';
}

/** Marks each opening with the members of its group to whom the policy closes it. `known` keeps what has been decided. */
export function openingsUnderPolicy(
  enforcer: Enforcer,
  openings: Map<number, Opening[]>,
  members: Identity[],
  known = new Map<string, Standing>(),
): Map<number, Opening[]> {
  const processes = members.map((who) => confine(enforcer, who));
  function marked(gid: number, opening: Opening): Opening {
    if (!opening.what.startsWith('/')) return opening;
    const standings = processes
      .filter(({ who }) => who.groups?.includes(gid))
      .map((confined) => {
        // What a group opens is no app's own, so the apps of one domain fare alike.
        const key = `${typeOf(confined.domain.context ?? '')} ${opening.what} ${opening.access}`;
        const standing = known.get(key) ?? standingOf(confined, opening);
        known.set(key, standing);
        return { name: confined.who.name, standing };
      });
    const namesOf = (wanted: Standing): string[] =>
      standings.flatMap(({ name, standing }) => (standing === wanted ? name : []));
    return { ...opening, closedTo: namesOf('closed'), unknownFor: namesOf('unknown') };
  }
  return new Map([...openings].map(([gid, list]) => [gid, list.map((opening) => marked(gid, opening))]));
}
