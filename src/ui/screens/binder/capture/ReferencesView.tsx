import type { ReactNode } from 'react';
import { useState } from 'react';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { formatSize } from '../../../../base/byteSource';
import { groupBy, unique } from '../../../../base/collections';
import { count, listed, revealInvisible } from '../../../../base/words';
import { openSource } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Note } from '../../../kit/Page';
import { Breakable } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { Name, VirtualTable } from '../../../kit/VirtualTable';
import { matchesSearch } from '../../../parts/graph/chains';
import { PermissionsLink } from './Hop';
import type { Names } from './names';

const ROW = 30;
const FIRST_PEERS = 18;
const ALL = 'all';

type Peer = { pid: number; count: number; contexts: string[] };

function peersBy(references: Inspection['references'], end: 'from' | 'to'): Peer[] {
  return [...groupBy(references, (reference) => reference[end])]
    .map(([pid, alike]) => ({
      pid,
      count: alike.reduce((sum, each) => sum + each.count, 0),
      contexts: unique(alike.map(({ context }) => context)),
    }))
    .sort((a, b) => b.count - a.count);
}

/** One process at a time, between those who hold references to it and those it holds references to. */
export function ReferencesView({
  inspection: { processes, references },
  names,
  firstPid,
}: {
  inspection: Inspection;
  names: Names;
  firstPid?: number;
}): ReactNode {
  const [search, setSearch] = useState('');
  const [context, setContext] = useState(ALL);
  const [chosen, choose] = useState(firstPid);
  const [showsAll, setShowsAll] = useState(false);
  const contexts = unique(processes.flatMap(({ procs }) => procs.map((proc) => proc.context))).sort();
  const inContext = references.filter((reference) => context === ALL || reference.context === context);
  const pid = chosen ?? peersBy(inContext, 'to')[0]?.pid ?? processes[0]?.pid ?? 0;
  const focus = names.processOf(pid);
  const [holders, held] = [
    peersBy(
      inContext.filter(({ to }) => to === pid),
      'from',
    ),
    peersBy(
      inContext.filter(({ from }) => from === pid),
      'to',
    ),
  ];
  const most = Math.max(holders.length, held.length);
  const limit = showsAll ? most : FIRST_PEERS;
  const rows = processes.filter(
    (each) =>
      (context === ALL || each.procs.some((proc) => proc.context === context)) &&
      matchesSearch([each.pid, each.name, each.uid, each.packageName], search),
  );

  return (
    <div className="flex min-h-0 flex-1 flex-col xl:flex-row">
      <div className="flex min-h-0 shrink-0 flex-col max-xl:border-b xl:w-96 xl:border-r">
        <div className="flex flex-wrap gap-2 border-b bg-panel px-4 py-2">
          <input
            type="search"
            aria-label="Search processes"
            placeholder="Search names, pids, uids"
            className="field min-w-52 flex-1"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          {contexts.length > 1 && (
            <Segmented
              label="Context"
              value={context}
              options={[ALL, ...contexts].map((each) => [each, each] as const)}
              onChange={setContext}
            />
          )}
        </div>
        <VirtualTable
          label="Processes"
          className="max-xl:h-44 xl:flex-1"
          rows={rows}
          isChosen={(row) => row.pid === pid}
          onChoose={(row) => choose(row.pid)}
          reveal={rows.findIndex((row) => row.pid === pid)}
          columns={[
            { title: 'Process', width: 'minmax(8rem, 1fr)', cell: (row) => <Name>{names.process(row.pid)}</Name> },
            { title: 'pid', width: '2.6rem', cell: (row) => <code>{row.pid > 0 ? row.pid : '?'}</code> },
            { title: 'uid', width: '3.4rem', cell: (row) => <code>{row.uid ?? '?'}</code> },
          ]}
        />
      </div>
      <section aria-label="References" className="@container min-w-0 flex-1 p-4 lg:overflow-y-auto">
        <div className="mx-auto grid max-w-6xl grid-cols-1 items-start gap-y-4 @2xl:grid-cols-[minmax(0,1fr)_13rem_minmax(0,1fr)]">
          <div className="flex flex-col gap-2 rounded-xl border border-accent bg-panel p-3 shadow-card @2xl:order-2 @2xl:mt-6">
            <h3 className="font-mono font-semibold wrap-anywhere">
              <Breakable>{names.process(pid)}</Breakable>
            </h3>
            <p className="text-sm wrap-anywhere text-muted">
              {names.caption(pid)}
              {focus?.packageName && ` · ${focus.packageName}`}
            </p>
            {focus?.procs.map(({ context: name, threads, idle, nodes, refs, bufferBytes, source }) => (
              <p key={name} className="text-sm">
                <button type="button" className="block link font-mono" onClick={() => openSource(source)}>
                  {revealInvisible(name)}
                </button>
                {count(threads, 'thread')} ({idle} idle), {count(nodes, 'node')}, {count(refs, 'ref')},{' '}
                {formatSize(bufferBytes)} in buffers
              </p>
            ))}
            <PermissionsLink process={focus} />
            {references.length === 0 && <Note>References are in the driver’s state, which these files lack.</Note>}
          </div>
          <Peers title="Hold references to it" peers={holders} limit={limit} names={names} onChoose={choose} isLeft />
          <Peers title="It holds references to" peers={held} limit={limit} names={names} onChoose={choose} />
        </div>
        {most > FIRST_PEERS && (
          <p className="mt-3 text-center">
            <Button small onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? `Show the first ${FIRST_PEERS}` : 'Show all'}
            </Button>
          </p>
        )}
      </section>
    </div>
  );
}

function Peers({
  title,
  peers,
  limit,
  names,
  onChoose,
  isLeft,
}: {
  title: string;
  peers: Peer[];
  limit: number;
  names: Names;
  onChoose: (pid: number) => void;
  isLeft?: boolean;
}): ReactNode {
  const shown = peers.slice(0, limit);
  return (
    <div className={isLeft ? '@2xl:order-1' : '@2xl:order-3'}>
      <h4 className={classes('h-6 eyebrow', !isLeft && '@2xl:pl-12')}>
        {title} · {peers.length}
      </h4>
      <div className={classes('flex', !isLeft && 'flex-row-reverse')}>
        <ul aria-label={title} className="min-w-0 flex-1">
          {shown.map(({ pid, count: size, contexts }) => (
            <li key={pid} style={{ height: ROW }}>
              <button
                type="button"
                title={`${names.process(pid)} (${pid}): ${count(size, 'ref')} on ${listed(contexts)}`}
                className="flex h-6.5 w-full items-center gap-2 rounded-md border bg-raised px-2 text-sm shadow-card hover:border-accent"
                onClick={() => onChoose(pid)}
              >
                <code dir="rtl" className="min-w-0 flex-1 truncate text-left">
                  <bdi>{revealInvisible(names.process(pid))}</bdi>
                </code>
                {!contexts.includes('binder') && (
                  <span className="text-xs text-muted">{contexts[0]?.replace('binder', '')}</span>
                )}
                <span className="text-muted tabular-nums">{size}</span>
              </button>
            </li>
          ))}
        </ul>
        <svg
          aria-hidden
          width={48}
          height={shown.length * ROW + 10}
          className={classes('shrink-0 overflow-visible @max-2xl:hidden', !isLeft && '-scale-x-100')}
        >
          {shown.map(({ pid, count: size }, index) => (
            <path
              key={pid}
              d={`M0,${index * ROW + 13} C28,${index * ROW + 13} 20,${24 + Math.min(index, 14) * 4} 48,${24 + Math.min(index, 14) * 4}`}
              fill="none"
              stroke="var(--color-accent)"
              strokeOpacity={0.4}
              strokeWidth={1 + Math.log2(size) / 2.5}
            />
          ))}
        </svg>
      </div>
    </div>
  );
}
