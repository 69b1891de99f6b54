import { useState, type ReactNode } from 'react';
import { isBundled } from '../../../../platform/bundledFiles';
import type { Reply } from '../../../../workspace/results/reply';
import { classes } from '../../../kit/classes';
import { CodeBlock } from '../../../kit/CodeBlock';
import { Note, Sheet } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';
import { STATUS_LOOKS, StatusIcon } from '../../../kit/Status';
import { Reasons } from '../../../parts/files/SourceDialog';
import { ASKER, GateTrack } from './GateTrack';
import { Remedies } from './Remedies';
import { titleOf } from './trackPlan';

const STOCK =
  'This goes by stock Android’s SELinux policy. For a real device, add its policy and the output of ls -lZ.';
const STOCK_MODE = 'This owner and mode are stock Android’s. For the device’s own, add the output of ls -lZ.';

/** The sentence and the picture, then the reasons of one gate, the ways out, and what Android prints. */
export function ReplyView({
  reply,
  limit,
  children,
}: {
  reply: Reply;
  limit?: string;
  children?: ReactNode;
}): ReactNode {
  const { verdict, sentence, headline, gates, decisive, asker, why, remedies, printed } = reply;
  const [choice, setChoice] = useState<{ sentence: string; index: number }>();
  const selected = choice?.sentence === sentence ? choice.index : decisive >= 0 ? decisive : gates.length - 1;
  const gate = gates[selected];
  const met = verdict === 'denied' ? gates.slice(0, decisive + 1) : gates;
  const logged = met.findLast((each) => each.logged)?.logged;
  const isAsker = selected === ASKER && gates.length > 0;
  const isModeBundled =
    gates[decisive]?.kind === 'mode' && gates[decisive].why.some(({ source }) => source && isBundled(source.file));
  const notes = [gates.some(({ isStock }) => isStock) ? STOCK : isModeBundled && STOCK_MODE, limit]
    .filter(Boolean)
    .join(' ');
  const hasAside = remedies.length > 0 || printed !== undefined || logged !== undefined;
  const output = (printed ?? logged) && (
    <Sheet title="What Android prints">
      {logged && <CodeBlock label="what the device logs">{logged}</CodeBlock>}
      {printed && <CodeBlock label="what Android prints">{printed}</CodeBlock>}
    </Sheet>
  );
  return (
    <>
      <section
        aria-label="Answer"
        className="col-span-full flex min-w-0 flex-col gap-4 rounded-xl border bg-panel p-4 shadow-card"
      >
        <div role="status" className="flex flex-wrap items-start gap-x-2.5 gap-y-1.5">
          <StatusIcon status={verdict} size={22} />
          <h2 className="min-w-0 flex-1 basis-64 text-xl font-semibold wrap-anywhere">
            <Prose>{sentence}</Prose>
          </h2>
          <span
            className={classes(
              'rounded-md px-2 py-0.5 text-sm font-medium',
              STATUS_LOOKS[verdict].fill,
              STATUS_LOOKS[verdict].text,
            )}
          >
            {headline}
          </span>
        </div>
        {gates.length > 0 && (
          <GateTrack reply={reply} selected={selected} onSelect={(index) => setChoice({ sentence, index })} />
        )}
        <div className="flex flex-wrap items-center justify-between gap-2 empty:hidden">
          {notes && <Note>{notes}</Note>}
          {children}
        </div>
      </section>
      <div className={classes('flex min-w-0 flex-col gap-4', !hasAside && 'col-span-full')}>
        <Sheet
          title={isAsker ? 'Who asks' : gate ? `Why: ${titleOf(gate)}${gate.place ? ` at ${gate.place}` : ''}` : 'Why'}
        >
          <Reasons reasons={(isAsker ? asker?.why : gate?.why) ?? why} />
          {gates.length > 1 && (
            <details>
              <summary className="link text-sm">The whole chain</summary>
              <div className="mt-3">
                <Reasons reasons={why} />
              </div>
            </details>
          )}
        </Sheet>
        {remedies.length > 0 && output}
      </div>
      {remedies.length > 0 ? (
        <Sheet title="What would change it">
          <Remedies remedies={remedies} />
        </Sheet>
      ) : (
        output
      )}
    </>
  );
}
