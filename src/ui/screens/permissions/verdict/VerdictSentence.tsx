import { useMemo, type ReactNode } from 'react';
import { verdictOf, type Phrase } from '../../../../analysis/verdict/verdict';
import { revealInvisible } from '../../../../base/words';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { classes } from '../../../kit/classes';
import { Breakable } from '../../../kit/Prose';
import { BAND_LOOKS } from '../../../parts/graph/bandLooks';
import type { Entry } from '../../../parts/graph/usePicture';
import { reveal } from '../FindingList';

export function VerdictSentence({ evaluation, judged }: { evaluation: Evaluation; judged: Entry[] }): ReactNode {
  const { findings, api } = evaluation;
  const accounts = useMemo(() => judged.map(({ account }) => account), [judged]);
  const phrases = useMemo(() => verdictOf(accounts, findings, api), [accounts, findings, api]);
  const drawn = accounts.map(({ name }) => name);
  return (
    <h2 aria-live="polite" className="text-lg font-medium tracking-[-0.005em] wrap-anywhere xl:text-xl">
      {phrases.map((phrase, index) => (
        <Words key={index} phrase={phrase} drawn={drawn} />
      ))}
    </h2>
  );
}

function Words({ phrase: { text, isName, band, finding }, drawn }: { phrase: Phrase; drawn: string[] }): ReactNode {
  if (isName)
    return (
      <code className="text-[0.94em] font-semibold">
        <Breakable>{text}</Breakable>
      </code>
    );
  if (!finding) return <span style={band && { color: BAND_LOOKS[band].colour }}>{revealInvisible(text)}</span>;
  // A link, since a button could not break across lines.
  return (
    <a
      href="#/permissions"
      className={classes(
        'underline decoration-current/35 underline-offset-3 hover:decoration-current',
        finding.severity === 'error' ? 'text-bad' : 'text-warn',
      )}
      onClick={(event) => {
        event.preventDefault();
        reveal(finding, drawn);
      }}
    >
      {revealInvisible(text)}
    </a>
  );
}
