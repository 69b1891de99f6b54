import type { ReactNode } from 'react';
import { callersOf } from '../../../analysis/code/codeUsers';
import { reasonFor } from '../../../analysis/review/callChanges';
import type { Change } from '../../../analysis/review/change';
import { shortMember } from '../../../platform/code/descriptors';
import type { FollowRequest } from '../../../workspace/code/followRequest';
import type { Evaluation } from '../../../workspace/results/assessor';
import { FollowCall } from '../../parts/code/FollowCall';
import { useQuery } from '../../state/useQuery';

/** The first of the calls that a change is about, as the new version makes it. */
export function newCallOf(
  { kind, package: owner, via, why }: Change,
  code: Evaluation['code'] | undefined,
): FollowRequest | undefined {
  const account = code?.get(owner ?? '');
  if (kind !== 'call-added' || !owner || !via || !account) return undefined;
  const found = callersOf(account, via).find((reference) => reasonFor(reference) === why[0]?.text);
  return found && { permission: via, packageName: owner, caller: found.caller, method: shortMember(found.use.api) };
}

/** The manifest did not change, so the call's chain stands in its place. `children` is for a call with no known way. */
export function NewCall({ request, children }: { request: FollowRequest; children: ReactNode }): ReactNode {
  const chain = useQuery('callChain', request);
  if (!chain) return null;
  if (chain.links[0]?.name !== shortMember(request.caller ?? '')) return children;
  return (
    <section aria-label="The new call" className="shrink-0 border-t bg-panel p-4 pt-3">
      <h3 className="mb-2 eyebrow">The new call</h3>
      <FollowCall {...request} />
    </section>
  );
}
