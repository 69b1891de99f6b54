import { ArrowUpRight, CircleDot, ListOrdered } from 'lucide-react';
import type { ReactNode } from 'react';
import { count, revealInvisible } from '../../../../base/words';
import type { ProcView } from '../../../../simulation/binder/timeline';
import { classes } from '../../../kit/classes';
import { formatBytes } from '../tones';
import type { CardProps } from './ProcessCard';
import { placed, Slot } from './Slot';

const NARROWEST_BUFFER = 8;
const MOST_PIPS = 8;

/** A process's `binder_proc`: its mapping, its todo list, its nodes and its refs. */
export function ProcCard({ slots, view: { kernel, threads }, lit }: CardProps): ReactNode {
  const { name, pid } = slots.actor;
  if (!kernel) {
    return (
      <div
        style={placed(slots.kernel)}
        className="absolute flex items-center justify-center rounded-lg border border-dashed border-kernel-line text-xs text-muted"
      >
        no binder_proc
      </div>
    );
  }
  const waiting =
    kernel.todo.length +
    threads.reduce(
      (sum, thread) => sum + (thread.kernel?.todo.filter(({ transactionId }) => transactionId !== null).length ?? 0),
      0,
    );
  return (
    <>
      <div style={placed(slots.kernel)} className="absolute rounded-lg border border-kernel-line bg-panel" />
      <Slot
        box={{ x: slots.kernel.x + 3, y: slots.kernel.y + 3, width: slots.kernel.width - 6, height: 21 }}
        spot={{ kind: 'proc', pid }}
        label={`binder_proc of ${name}`}
        lit={lit}
        className="px-2"
      >
        <code className="flex-1 font-semibold">binder_proc</code>
        <span className="text-muted">pid {pid}</span>
      </Slot>
      {kernel.mapping && <MappingBar slots={slots} mapping={kernel.mapping} lit={lit} />}
      <Slot
        box={slots.todo}
        spot={{ kind: 'todo', pid }}
        label={`Todo lists of ${name}, ${waiting} waiting`}
        lit={lit}
        className="px-1.5"
      >
        <ListOrdered size={12} aria-hidden className="shrink-0 text-muted" />
        <code className="flex-1">todo</code>
        {waiting > 0 ? <Pips amount={waiting} /> : <span className="text-muted">empty</span>}
      </Slot>
      {kernel.nodes.map((node) => {
        const box = slots.nodes.get(node.id);
        return (
          box && (
            <Slot
              key={node.id}
              box={box}
              spot={{ kind: 'node', pid, id: node.id }}
              label={`Node of ${node.name}, ${node.oneWayQueue.length} queued`}
              lit={lit}
              className="px-1.5"
            >
              <CircleDot size={12} aria-hidden className="shrink-0 text-muted" />
              <code className="flex-1 truncate">{revealInvisible(node.name)}</code>
              {node.oneWayQueue.length > 0 ? (
                <Pips amount={node.oneWayQueue.length} />
              ) : (
                <span className="text-muted">node</span>
              )}
            </Slot>
          )
        );
      })}
      {kernel.refs.map((ref) => {
        const box = slots.refs.get(ref.handle);
        return (
          box && (
            <Slot
              key={ref.id}
              box={box}
              spot={{ kind: 'ref', pid, id: ref.id }}
              label={`Ref of ${name} to ${ref.name}, handle ${ref.handle}`}
              lit={lit}
              className="px-1.5"
            >
              <ArrowUpRight size={12} aria-hidden className="shrink-0 text-muted" />
              <code className={classes('flex-1 truncate', ref.ownerPid === null && 'line-through')}>
                {revealInvisible(ref.name)}
              </code>
              <span className="text-muted">ref {ref.handle}</span>
            </Slot>
          )
        );
      })}
    </>
  );
}

function Pips({ amount }: { amount: number }): ReactNode {
  return (
    <span className="flex items-center gap-0.5 font-semibold text-accent">
      {Array.from({ length: Math.min(amount, MOST_PIPS) }, (_, index) => (
        <span key={index} className="h-2.5 w-1 rounded-xs bg-accent" />
      ))}
      <span className="ml-0.5">{amount}</span>
    </span>
  );
}

function MappingBar({
  slots,
  mapping: { size, buffers },
  lit,
}: Omit<CardProps, 'view'> & { mapping: NonNullable<ProcView['mapping']> }): ReactNode {
  const { name, pid } = slots.actor;
  const bar = { x: slots.mapping.x + 6, y: slots.mapping.y + 18, width: slots.mapping.width - 12, height: 12 };
  const used = buffers.reduce((sum, buffer) => sum + buffer.size, 0);
  // A typical buffer is a ten-thousandth of the mapping, so each gets a few pixels on top of its share.
  const least = Math.min(NARROWEST_BUFFER, bar.width / (2 * buffers.length + 1));
  const scale = (bar.width - least * buffers.length) / size;
  return (
    <>
      <Slot
        box={slots.mapping}
        spot={{ kind: 'buffer', pid }}
        label={`Mapping of ${name}, ${count(buffers.length, 'buffer')}`}
        lit={lit}
        className="!items-start justify-between px-1.5 pt-px"
      >
        <code>mmap</code>
        <span className="text-muted">
          {used > 0 && `${formatBytes(used)} of `}
          {formatBytes(size)}
        </span>
      </Slot>
      <div style={placed(bar)} className="pointer-events-none absolute rounded-xs bg-hover" />
      {buffers.map((buffer, index) => (
        <Slot
          key={buffer.transactionId}
          box={{
            ...bar,
            x: bar.x + buffer.offset * scale + index * least,
            width: Math.max(1, buffer.size * scale + least - 1),
          }}
          spot={{ kind: 'buffer', pid, id: buffer.transactionId }}
          label={`Buffer of ${buffer.size} bytes in ${name}`}
          lit={lit}
          className={classes(
            '!rounded-xs ring-offset-1 ring-offset-panel',
            buffer.isReply ? '!bg-good' : buffer.oneWay ? '!bg-warn' : '!bg-accent',
          )}
        />
      ))}
    </>
  );
}
