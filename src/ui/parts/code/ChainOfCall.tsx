import { ArrowRight, Braces, Cable, Cpu, Database, KeyRound, Package, Server, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortPermission } from '../../../platform/names';
import type { Link } from '../../../workspace/code/callChain';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';

const ROLES: Record<Link['role'], [icon: LucideIcon, word: string]> = {
  caller: [Braces, 'caller'],
  method: [Package, 'SDK'],
  binder: [Cable, 'binder'],
  'system call': [Cable, 'system call'],
  service: [Server, 'service'],
  provider: [Database, 'provider'],
  kernel: [Cpu, 'kernel checks'],
  permission: [KeyRound, 'permission'],
};

const nameOf = ({ role, name }: Link): string => (role === 'permission' ? shortPermission(name) : name);

/** From the caller down to the permission. */
export function ChainOfCall({ links }: { links: Link[] }): ReactNode {
  return (
    <ol aria-label="The call's chain" className="w-full">
      {links.map((link) => {
        const [Icon, word] = ROLES[link.role];
        return (
          <li key={link.role} className="group/link relative flex gap-2 pb-1.5 last:pb-0">
            <span aria-hidden className="absolute top-5 bottom-0 left-2.5 w-px bg-accent/50 group-last/link:hidden" />
            <span className="flex size-5 shrink-0 items-center justify-center rounded-full bg-accent-soft text-accent">
              <Icon size={12} aria-hidden />
            </span>
            <span className="min-w-0 text-sm leading-5 wrap-anywhere">
              <code className="mr-1.5 text-xs font-medium">
                <Breakable>{nameOf(link)}</Breakable>
              </code>{' '}
              <span className="inline-block text-xs text-muted">{link.note ?? word}</span>
            </span>
          </li>
        );
      })}
    </ol>
  );
}

/** The same in a line, with the links that a played call has come to lit. A phone has room for the last of those. */
export function ChainInLine({ links, reached }: { links: Link[]; reached: Link['role'] }): ReactNode {
  const last = links.findIndex(({ role }) => role === reached);
  return (
    <ol aria-label="The call's chain" className="flex min-w-0 flex-wrap items-center gap-x-1 gap-y-1">
      {links.map((link, index) => {
        const [Icon, word] = ROLES[link.role];
        return (
          <li
            key={link.role}
            className={classes('flex min-w-0 items-center gap-1', index !== last && 'max-sm:sr-only')}
            aria-current={index === last && 'step'}
          >
            {index > 0 && <ArrowRight size={12} aria-hidden className="shrink-0 text-muted max-sm:hidden" />}
            <span
              title={word}
              className={classes(
                'flex min-w-0 items-center gap-1 rounded-md px-1.5 py-0.5 transition-colors',
                index <= last ? 'bg-accent-soft' : 'text-muted inset-ring inset-ring-line',
              )}
            >
              <Icon size={12} aria-hidden className={classes('shrink-0', index <= last && 'text-accent')} />
              <code className="text-xs wrap-anywhere">
                <Breakable>{nameOf(link)}</Breakable>
              </code>
            </span>
          </li>
        );
      })}
    </ol>
  );
}
