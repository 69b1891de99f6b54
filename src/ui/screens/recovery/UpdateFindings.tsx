import type { ReactNode } from 'react';
import type { Finding } from '../../../analysis/finding';
import { Prose } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';

export function UpdateFindings({ findings }: { findings: Finding[] }): ReactNode {
  return (
    <ShowMore items={findings} first={12}>
      {(shown) => (
        <ul className="flex flex-col gap-2 empty:hidden">
          {shown.map(({ severity, message, source }, index) => (
            <li key={index} className="flex gap-2">
              <StatusIcon status={severity} className="mt-0.5" />
              <p className="min-w-0 wrap-anywhere">
                <span className="sr-only">{severity}: </span>
                <Prose>{message.replace(/\s+/g, ' ')}</Prose>
                {source && (
                  <>
                    {' '}
                    <a className="link text-sm whitespace-nowrap" href={`#/recovery/script/${source.line}`}>
                      Line {source.line}
                    </a>
                  </>
                )}
              </p>
            </li>
          ))}
        </ul>
      )}
    </ShowMore>
  );
}
