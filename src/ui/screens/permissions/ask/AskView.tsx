import type { ReactNode } from 'react';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Question } from '../../../../workspace/results/ask';
import { Reasons } from '../../../parts/files/SourceDialog';
import { classes } from '../../../kit/classes';
import { CodeBlock } from '../../../kit/CodeBlock';
import { SelectField } from '../../../kit/fields';
import { Note, Page, Sheet } from '../../../kit/Page';
import { Segmented } from '../../../kit/Segmented';
import { STATUS_LOOKS, StatusIcon } from '../../../kit/Status';
import { useQuery } from '../../../state/useQuery';
import { useView } from '../../../state/viewStore';
import { firstQuestion } from './firstQuestion';
import { QuestionFields, setQuestion } from './QuestionFields';
import { Remedies } from './Remedies';
import { UriGrants } from './UriGrants';
import { whoOptions } from './whoOptions';

const KINDS = [
  ['file', 'File'],
  ['socket', 'Socket'],
  ['permission', 'Permission'],
  ['component', 'Component'],
  ['uri', 'URI'],
] as const;

const LIMITS: Partial<Record<Question['kind'], string>> = {
  file: 'SELinux is not evaluated. On a real device it can still refuse what owner, group and mode allow.',
  socket: 'SELinux and the firewall are not evaluated. On a real device either can still refuse.',
  component: 'Package visibility, protected broadcasts and the limits on background starts are not evaluated.',
};

export function AskView({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const options = whoOptions(evaluation);
  const asked = useView((view) => view.question);
  const who = (options.find(([value]) => value === asked?.who) ?? options[0])?.[0] ?? '';
  const question = asked ? { ...asked, who } : firstQuestion('file', who, evaluation);
  const result = useQuery('ask', question);
  const limit = LIMITS[question.kind];
  return (
    <Page className="@3xl:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
      <div className="flex flex-col gap-4">
        <Sheet title="May it?">
          <Segmented
            label="Kind of question"
            value={question.kind}
            options={KINDS}
            onChange={(kind) => setQuestion(firstQuestion(kind, who, evaluation))}
          />
          <SelectField
            label="Who"
            value={who}
            options={options}
            onChange={(value) => setQuestion({ ...question, who: value })}
          />
          <QuestionFields question={question} evaluation={evaluation} />
        </Sheet>
        {question.kind === 'uri' && <UriGrants question={question} evaluation={evaluation} />}
      </div>
      {result && (
        <div className="flex flex-col gap-4">
          <Sheet title="Answer">
            <p
              role="status"
              className={classes(
                'flex items-center gap-2 rounded-lg px-3 py-2 text-lg font-semibold',
                STATUS_LOOKS[result.verdict].fill,
                STATUS_LOOKS[result.verdict].text,
              )}
            >
              <StatusIcon status={result.verdict} size={18} />
              {result.headline}
            </p>
            <Reasons reasons={result.why} />
            {result.printed && <CodeBlock label="what Android prints">{result.printed}</CodeBlock>}
            {limit && <Note>{limit}</Note>}
          </Sheet>
          {result.remedies.length > 0 && (
            <Sheet title="What would change it">
              <Remedies remedies={result.remedies} />
            </Sheet>
          )}
        </div>
      )}
    </Page>
  );
}
