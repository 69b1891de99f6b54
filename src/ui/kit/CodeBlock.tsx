import { Check, Copy } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { revealInvisible } from '../../base/words';
import { Button } from './Button';

const LONGEST_BROKEN_WELL = 4000;

interface Props {
  label: string;
  /** Colours its lines as those of a unified diff. */
  isPatch?: boolean;
  children: string;
}

function lookOfLine(line: string): string {
  if (line.startsWith('+++ ')) return 'font-semibold';
  if (/^(--- |@@)/.test(line)) return 'text-muted';
  return line.startsWith('+') ? 'text-good' : line.startsWith('-') ? 'text-bad' : '';
}

function wellBroken(text: string): ReactNode {
  return (text.length > LONGEST_BROKEN_WELL ? [text] : text.split(/(?<=\w[./]|=)(?=[A-Za-z"])/)).map((part, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}

/** Text to be copied, such as a command or a patch. */
export function CodeBlock({ label, isPatch, children }: Props): ReactNode {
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
        {isPatch
          ? text.split(/(?<=\n)/).map((line, index) => (
              <span key={index} className={lookOfLine(line)}>
                {wellBroken(line)}
              </span>
            ))
          : wellBroken(text)}
      </pre>
    </div>
  );
}
