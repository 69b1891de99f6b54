import { Check, Copy } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { revealInvisible } from '../../base/words';
import { Button } from './Button';

const LONGEST_BROKEN_WELL = 4000;

/** Text to be copied, such as a command or a patch. */
export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  const [copied, setCopied] = useState<string | null>(null);
  // A page that is not served securely has no clipboard.
  const canCopy = 'clipboard' in navigator;
  const text = children.replace(/[^\n\t]+/g, revealInvisible);
  return (
    <div role="group" aria-label={label} className="flow-root max-w-full rounded-lg border bg-sunken">
      {canCopy && (
        <Button
          small
          look="quiet"
          className="float-right m-0.5"
          icon={copied === children ? Check : Copy}
          label={`Copy ${label}`}
          onClick={() =>
            void navigator.clipboard.writeText(children).then(
              () => setCopied(children),
              () => setCopied(null),
            )
          }
        />
      )}
      <pre className="px-3 py-2 text-sm wrap-anywhere whitespace-pre-wrap">
        {(text.length > LONGEST_BROKEN_WELL ? [text] : text.split(/(?<=\w[./]|=)(?=[A-Za-z"])/)).map((part, index) => (
          <Fragment key={index}>
            {index > 0 && <wbr />}
            {part}
          </Fragment>
        ))}
      </pre>
    </div>
  );
}
