import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { revealInvisible } from '../../base/words';
import type { CertificateFacts } from '../../formats/signing/certificate';
import type { SignatureLink } from '../../formats/signing/scheme';
import { classes } from '../kit/classes';
import { Facts } from '../kit/Facts';
import { Prose } from '../kit/Prose';
import { StatusIcon } from '../kit/Status';

const LOOKS = {
  holds: { status: 'granted', word: 'holds', box: 'bg-raised' },
  broken: { status: 'error', word: 'broken', box: 'border-bad bg-bad-soft' },
  unchecked: { status: 'undetermined', word: 'not checked', box: 'border-dashed border-edge' },
} as const;

/** The links from the content to a certificate, each vouched for by the next. */
export function SignatureChain({ label, links }: { label: string; links: SignatureLink[] }): ReactNode {
  return (
    <ol aria-label={label} className="flex flex-col items-stretch @2xl:flex-row">
      {links.map(({ title, state, text }, index) => (
        <li key={index} className="flex min-w-0 flex-1 flex-col items-center @2xl:flex-row">
          <div
            className={classes('flex size-full min-w-0 flex-col gap-1 rounded-lg border px-2.5 py-2', LOOKS[state].box)}
          >
            <p className="flex items-center gap-1.5 font-semibold">
              <StatusIcon status={LOOKS[state].status} />
              <span className="min-w-0 wrap-anywhere">{revealInvisible(title)}</span>
              <span className={state === 'broken' ? 'text-xs font-medium text-bad' : 'sr-only'}>
                {LOOKS[state].word}
              </span>
            </p>
            <p className={classes('text-sm wrap-anywhere', state !== 'broken' && 'text-muted')}>
              <Prose>{text}</Prose>
            </p>
          </div>
          {index < links.length - 1 && (
            <ArrowRight size={16} aria-hidden className="m-0.5 shrink-0 text-edge @max-2xl:rotate-90" />
          )}
        </li>
      ))}
    </ol>
  );
}

export function CertificateDetails({
  certificate: { subject, key, sha256, testKey },
}: {
  certificate: CertificateFacts;
}): ReactNode {
  return (
    <Facts
      facts={[
        ['Subject', subject],
        ['Key', testKey ? `${key}, AOSP's public test key "${testKey}"` : key],
        ['SHA-256', sha256],
      ]}
    />
  );
}
