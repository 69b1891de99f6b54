import { shortPermission } from '../../../platform/names';
import { narrow } from '../../parts/graph/search';
import type { Entry } from '../../parts/graph/usePicture';

export interface Holders {
  permission: string;
  /** The packages that can use it now. */
  names: Set<string>;
  /** How many request it, and cannot. */
  lacking: number;
}

/** Who holds the permission that a search names, as `CAMERA` or `holds:CAMERA` does. */
export function holdersFor(search: string, all: Entry[]): Holders | undefined {
  const typed = search
    .trim()
    .replace(/^holds:\s*/, '')
    .toLowerCase();
  if (!typed) return undefined;
  const requestOf = ({ chains }: Entry): string | undefined =>
    chains.find(
      ({ via: { name }, grant }) => grant && [name, shortPermission(name)].some((each) => each.toLowerCase() === typed),
    )?.via.name;
  const requesters = all.filter(requestOf);
  const permission = requesters[0] && requestOf(requesters[0]);
  if (!permission) return undefined;
  const holders = requesters.filter((entry) => narrow(entry, `holds:${typed}`, 'all'));
  return {
    permission: shortPermission(permission),
    names: new Set(holders.map(({ account }) => account.name)),
    lacking: requesters.length - holders.length,
  };
}
