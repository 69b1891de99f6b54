import { useState, type ReactNode } from 'react';
import { revealInvisible } from '../../../../base/words';
import type { CallView, MessageView, ParcelField } from '../../../../simulation/binder/timeline';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { PanelSection } from '../../../kit/PanelSection';
import { Breakable } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { seek, usePlayer } from '../../../state/player';
import { formatBytes } from '../tones';

/** One call: the steps at its ends, and its Parcels as annotated bytes. */
export function CallDetails({ call }: { call: CallView }): ReactNode {
  const step = usePlayer((state) => state.step);
  const [chosen, setChosen] = useState<'request' | 'reply' | null>(null);
  const { label, code, handle, oneWay, request, reply, steps } = call;
  const part = reply ? (chosen ?? (step > (steps.served ?? Infinity) ? 'reply' : 'request')) : 'request';
  const moments = [
    ['Sent', steps.sent],
    ['Served', steps.served],
    [oneWay ? 'Returned' : 'Reply', steps.ended],
  ] as const;
  return (
    <PanelSection title="Call">
      <code className="text-sm font-semibold wrap-anywhere">{revealInvisible(label)}</code>
      <p className="text-sm text-muted">
        Handle {handle}, code {code > 0xffffff ? `0x${code.toString(16)}` : code}, {oneWay ? 'one-way' : 'two-way'}
      </p>
      <div className="flex flex-wrap gap-1">
        {moments.map(([title, index]) => (
          <Button
            key={title}
            small
            disabled={index === null}
            aria-label={`Go to: ${title}`}
            aria-current={index === step}
            className="aria-[current=true]:border-accent"
            onClick={() => seek(index ?? step)}
          >
            {title}
          </Button>
        ))}
      </div>
      {reply && (
        <Segmented
          label="Parcel"
          value={part}
          options={[
            ['request', `Request, ${formatBytes(request.size)}`],
            ['reply', `Reply, ${formatBytes(reply.size)}`],
          ]}
          onChange={setChosen}
        />
      )}
      <ParcelBytes message={part === 'reply' && reply ? reply : request} />
    </PanelSection>
  );
}

function ParcelBytes({ message: { sent, received } }: { message: MessageView }): ReactNode {
  if (sent.length === 0) return <p className="text-sm text-muted">The Parcel is empty.</p>;
  return (
    <ol
      aria-label="Parcel bytes"
      className="flex w-full flex-col gap-px overflow-hidden rounded-lg border bg-line text-xs"
    >
      {sent.map((field, index) => {
        const after = field.isObject ? received?.[index] : undefined;
        return (
          <li key={field.offset} className="flex gap-2 bg-sunken px-2 py-1.5">
            <code className="w-6 shrink-0 text-right text-muted">{field.offset}</code>
            <div className="min-w-0 flex-1 wrap-anywhere">
              <span className="font-medium">
                {revealInvisible(field.label)}
                {after && ', as sent'}
              </span>
              <FieldBytes field={field} other={after} />
              {after && (
                <>
                  <span className="mt-1 block font-medium">As received</span>
                  <FieldBytes field={after} other={field} />
                </>
              )}
            </div>
          </li>
        );
      })}
    </ol>
  );
}

/** The bytes that differ from `other` are those that the driver rewrote. */
function FieldBytes({
  field: { value, bytes, length },
  other,
}: {
  field: ParcelField;
  other?: ParcelField;
}): ReactNode {
  return (
    <>
      <code className={other ? 'block' : 'ml-1.5'}>
        <Breakable>{value}</Breakable>
      </code>
      <code className="block max-w-[36ch] text-muted">
        {bytes.map((byte, at) => (
          <span key={at} className={classes(other && other.bytes[at] !== byte && 'font-bold text-accent')}>
            {byte.toString(16).padStart(2, '0')}{' '}
          </span>
        ))}
        {bytes.length < length && '…'}
      </code>
    </>
  );
}
