import type { ReactNode } from 'react';
import { useEffect, useMemo, useState } from 'react';
import type { PackageAccount } from '../../../analysis/accounts';
import type { Finding } from '../../../analysis/finding';
import { isOfCode } from '../../../analysis/review/callChanges';
import { keyOfChange, type Change } from '../../../analysis/review/change';
import { unique } from '../../../base/collections';
import type { Opening } from '../../../simulation/files/openings';
import type { Evaluation } from '../../../workspace/results/assessor';
import type { Review } from '../../../workspace/review/review';
import { Checkbox } from '../../kit/fields';
import { chainsOf, type Chain, type Entry } from '../../parts/graph/chains';
import { Graph } from '../../parts/graph/Graph';
import { MOST_DRAWN } from '../../parts/graph/usePicture';
import { track, useWorkspace } from '../../state/workspaceStore';
import { inWorker } from '../../worker/bridge';

type Accounts = Record<Change['side'], PackageAccount[]> & Partial<Pick<Evaluation, 'guards' | 'code'>>;

const NO_OPENINGS = new Map<number, Opening[]>();

/** Each package as it is after the change, with what it lost added, and gains and losses marked. */
function markedEntries(
  names: string[],
  { before, after, guards, code }: Accounts,
  changes: Change[],
  showsAll: boolean,
): Entry[] {
  const changed = new Set(changes.map(keyOfChange));
  const touched = new Set(changes.map((change) => `${change.package} ${isOfCode(change) ? change.via : change.name}`));
  const findings = changes.flatMap(({ kind, package: owner, name, severity, message, breaks }): Finding[] =>
    kind === 'feature-broken' && owner !== null && name.includes('.')
      ? [{ code: kind, package: owner, permission: name, severity, message, breaks }]
      : [],
  );
  return names.flatMap((name) => {
    const [old, now] = [before, after].map((accounts) => accounts.find((account) => account.name === name));
    const account = now ?? old;
    if (!account) return [];
    const has = (kind: string, subject: string | number | null): boolean =>
      changed.has(keyOfChange({ package: name, kind, name: String(subject) }));
    // Of those who use a permission, the ones that the review is about.
    const isAbout = (user: string, { via }: Chain): boolean => showsAll || has('call-added', `${user} ${via.name}`);
    const marked = (each: PackageAccount | undefined, mark: 'gained' | 'lost'): Chain[] =>
      (each ? chainsOf(each, [], { guards, code, findings: mark === 'gained' ? findings : [] }) : [])
        .filter(({ via }) => via.name !== 'launch')
        .map((chain) => ({
          ...chain,
          account,
          users: chain.users?.filter((user) => isAbout(user, chain)),
          references: chain.references?.filter(({ user }) => isAbout(user, chain)),
          mark: has(`permission-${mark}`, chain.via.name)
            ? mark
            : mark === 'gained' && has('permission-requested', chain.via.name)
              ? 'requested'
              : undefined,
          gidMark:
            has(`gid-${mark}`, chain.gid) && (chain.status === 'granted' || chain.status === 'possible')
              ? mark
              : undefined,
        }));
    const lost = marked(old, 'lost').filter(({ mark, gidMark }) => mark ?? gidMark);
    const kept = marked(now, 'gained').filter(
      (chain) => !lost.some(({ via, mark }) => mark && via.name === chain.via.name),
    );
    return [
      {
        account,
        chains: [
          ...kept.filter(({ mark, gidMark, via }) => showsAll || mark || gidMark || touched.has(`${name} ${via.name}`)),
          ...lost,
        ],
      },
    ];
  });
}

export function ChangeGraph({ review: { changes }, chosen }: { review: Review; chosen: Change }): ReactNode {
  const [accounts, setAccounts] = useState<Accounts>();
  const guards = useWorkspace((state) => state.evaluation?.guards);
  const code = useWorkspace((state) => state.evaluation?.code);
  const [showsAll, setAll] = useState(false);
  const names = useMemo(() => {
    const all = unique(changes.flatMap((change) => change.package ?? []));
    return all.length <= MOST_DRAWN ? all : [chosen.package ?? all[0] ?? ''];
  }, [changes, chosen.package]);
  useEffect(() => {
    let isWanted = true;
    void track(async () => {
      const found = await inWorker((core) => core.reviewedAccounts(names));
      if (isWanted) setAccounts(found);
    });
    return () => {
      isWanted = false;
    };
  }, [names]);
  const entries = useMemo(
    () => accounts && markedEntries(names, { ...accounts, guards, code }, changes, showsAll),
    [names, accounts, guards, code, changes, showsAll],
  );

  if (names.length === 0)
    return (
      <p className="p-8 text-center text-muted">
        No loaded package is changed on this release. Add the apps to see whom it reaches.
      </p>
    );
  if (!entries) return <div className="flex-1" />;
  const toggle = (
    <div className="pl-4 text-sm">
      <Checkbox label="Show what is unchanged" checked={showsAll} onChange={setAll} />
    </div>
  );
  if (showsAll || entries.some(({ chains }) => chains.length > 0))
    return <Graph entries={entries} openings={NO_OPENINGS} footer={toggle} />;
  return (
    <div className="flex shrink-0 flex-wrap items-center justify-between bg-panel px-4 py-1.5">
      <p className="text-sm text-muted">This change is not in the permission graph.</p>
      {toggle}
    </div>
  );
}
