import { ToggleLeft, ToggleRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { listed } from '../../../base/words';
import { shortPermission } from '../../../platform/names';
import type { Link } from '../../../workspace/code/callChain';
import type { FollowedCall } from '../../../workspace/code/followCall';
import { Button } from '../../kit/Button';
import { ChainInLine } from '../../parts/code/ChainOfCall';
import { refollow, useBinder } from '../../state/binderStore';
import { usePlayer } from '../../state/player';
import { act, useWorkspace } from '../../state/workspaceStore';
import type { Show } from './watching';

/** The chain of the call on stage, and the switch that decides its check. */
export function FollowBar({
  show: { run },
  call,
  index,
}: {
  show: Show;
  call: FollowedCall;
  index: number;
}): ReactNode {
  const { chain, passes, switches, player, guarded } = call;
  const isReversed = useBinder(({ followed }) => followed?.isReversed ?? false);
  const user = useWorkspace(({ evaluation }) => evaluation?.user ?? 0);
  const own = run.calls.findIndex(({ label }) => label === `${guarded.service}.${guarded.method}()`);
  const stepOf = (kind: string): number => run.steps.findIndex((step) => step.kind === kind && step.call === own);
  const check = run.steps.findLastIndex(({ kind }) => kind === 'permission');
  const marks: [Link['role'] | undefined, number][] = [
    ['binder', stepOf('call')],
    [chain.links.at(-2)?.role, stepOf('copy')],
    ['permission', check],
  ];
  const reached = marks.findLast(([, at]) => at >= 0 && at <= index)?.[0] ?? 'method';

  const isReal = switches.length > 0 && !isReversed;
  const isOn = passes !== isReversed;
  function toggle(): void {
    // Both runs are alike up to the first check, so the other outcome plays on from there.
    const first = run.steps.findIndex(({ kind }) => kind === 'permission');
    if (first >= 0) usePlayer.setState({ step: first, phase: 1, isPlaying: true });
    if (!isReal) return refollow({ isReversed: !isReversed });
    act(
      ...switches.map(
        ({ name }) => ({ type: isOn ? 'revoke' : 'grant', package: player.name, permission: name, user }) as const,
      ),
    );
  }
  const isSwitch = switches.every(({ changeable }) => changeable === 'app-op');
  const what = switches.length > 1 ? 'both' : 'it';
  const deed = isSwitch ? `Switch ${what} ${isOn ? 'off' : 'on'}` : `${isOn ? 'Revoke' : 'Grant'} ${what}`;
  return (
    <div className="flex shrink-0 items-center justify-between gap-x-3 max-sm:min-h-13 border-b bg-panel px-3 py-1.5">
      <ChainInLine links={chain.links} reached={reached} />
      <Button
        small
        className="shrink-0"
        icon={isOn ? ToggleRight : ToggleLeft}
        title={isReal ? listed(switches.map(({ name }) => shortPermission(name))) : undefined}
        onClick={toggle}
      >
        {isReal ? deed : `Play ${isOn ? 'without' : 'with'} it`}
      </Button>
    </div>
  );
}
