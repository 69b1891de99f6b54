import type { ReactNode } from 'react';
import type { ChainLink } from '../../../../analysis/permissionLinks';
import { classes } from '../../../kit/classes';
import { Note } from '../../../kit/Page';
import { StatusIcon } from '../../../kit/Status';

export function ChainLinks({ links }: { links: ChainLink[] }): ReactNode {
  const missing = links.find((link) => !link.holds && link.title !== 'Granted') ?? links.find((link) => !link.holds);
  return (
    <ol aria-label="Links of the chain" className="grid gap-2 @lg:grid-cols-2">
      {links.map((link) => (
        <li
          key={link.title}
          className={classes('rounded-xl border px-3 py-2', link === missing ? 'border-bad bg-bad-soft' : 'bg-panel')}
        >
          <p className="flex items-center gap-1.5 font-semibold">
            <StatusIcon status={link.holds ? 'granted' : link === missing ? 'denied' : 'dropped'} />
            {link.holds ? link.title : `Not ${link.title.toLowerCase()}${link === missing ? ': the missing link' : ''}`}
          </p>
          <Note>{link.text}</Note>
        </li>
      ))}
    </ol>
  );
}
