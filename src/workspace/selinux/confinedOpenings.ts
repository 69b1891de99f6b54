import { isBundled } from '../../platform/bundledFiles';
import { FIRST_API_WITH_POLICY } from '../../platform/selinux/firstRelease';
import type { Opening } from '../../simulation/files/openings';
import type { Identity } from '../../simulation/process/identity';
import type { Replay } from '../replay/replay';
import type { Evaluation } from '../results/assessor';
import { identityOf } from '../results/question';
import type { SetUp } from '../setup/setUpDevice';

/** Every app reaches shared storage, and with a network this socket, so the policy is not worth loading for them. */
const isInDoubt = ({ what, source }: Opening): boolean =>
  what.startsWith('/') && what !== '/sdcard' && !(what === '/dev/socket/dnsproxyd' && isBundled(source?.file ?? ''));

/** The packages that have a gid which opens a file. */
export function membersInDoubt(replay: Replay, { packages, openings }: Evaluation): Identity[] {
  const gids = new Set([...openings].flatMap(([gid, list]) => (list.some(isInDoubt) ? gid : [])));
  return packages.flatMap(({ name, computed, observed }) =>
    [...(computed?.processGroups ?? []), ...(observed?.entry.gids ?? [])].some((gid) => gids.has(gid))
      ? (identityOf(replay, name) ?? [])
      : [],
  );
}

const decided = new WeakMap<SetUp, Map<string, 'open' | 'closed' | 'unknown'>>();

/** The evaluation, with the policy's word on what each gid opens. The policy is loaded only if some app has such a gid. */
export async function withConfinedOpenings(replay: Replay, evaluation: Evaluation): Promise<Evaluation> {
  const members = evaluation.api >= FIRST_API_WITH_POLICY ? membersInDoubt(replay, evaluation) : [];
  if (members.length === 0) return evaluation;
  const [{ enforcerOf }, { openingsUnderPolicy }] = await Promise.all([
    import('./enforcerOf'),
    import('../../simulation/selinux/openingsUnderPolicy'),
  ]);
  const enforcer = await enforcerOf(replay);
  if (!decided.has(replay.setUp)) decided.set(replay.setUp, new Map());
  return enforcer
    ? {
        ...evaluation,
        openings: openingsUnderPolicy(enforcer, evaluation.openings, members, decided.get(replay.setUp)),
      }
    : evaluation;
}
