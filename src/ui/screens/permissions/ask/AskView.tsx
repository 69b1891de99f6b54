import type { ReactNode } from 'react';
import type { Question } from '../../../../workspace/results/ask';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { SelectField } from '../../../kit/fields';
import { Page } from '../../../kit/Page';
import { useQuery } from '../../../state/useQuery';
import { useView } from '../../../state/viewStore';
import { Segmented } from '../../../kit/Segmented';
import { firstQuestion } from './firstQuestion';
import { QuestionFields, setQuestion } from './QuestionFields';
import { ReplyView } from './ReplyView';
import { UriGrants } from './UriGrants';
import { WatchOnStage } from './WatchOnStage';
import { whoOptions } from './whoOptions';

const KINDS = [
  ['file', 'File'],
  ['service', 'Service'],
  ['socket', 'Socket'],
  ['permission', 'Permission'],
  ['component', 'Component'],
  ['uri', 'URI'],
] as const;

const LIMITS: Partial<Record<Question['kind'], string>> = {
  service: 'Each method may then check a permission of its own.',
  socket: 'The firewall is not evaluated.',
  component: 'Protected broadcasts and the limits on background starts are not evaluated.',
};

/** It opens on the app that the graph shows. */
export function AskView({ evaluation, drawn }: { evaluation: Evaluation; drawn: string | undefined }): ReactNode {
  const options = whoOptions(evaluation);
  const asked = useView((view) => view.question);
  const known = options.map(([value]) => value);
  const who = [asked?.who, drawn].find((name) => name && known.includes(name)) ?? known[0] ?? '';
  const question = asked ? { ...asked, who } : firstQuestion('file', who, evaluation);
  const reply = useQuery('ask', question);
  return (
    <Page className="@3xl:grid-cols-2">
      <section aria-label="May it?" className="col-span-full flex flex-col items-start gap-2.5">
        <Segmented
          label="Kind of question"
          value={question.kind}
          options={KINDS}
          onChange={(kind) => setQuestion(firstQuestion(kind, who, evaluation))}
        />
        <div className="flex w-full flex-wrap items-end gap-x-3 gap-y-2 *:has-[.field]:flex-1 *:has-[.field]:basis-48">
          <SelectField
            label="Who"
            value={who}
            options={options}
            onChange={(value) => setQuestion({ ...question, who: value })}
          />
          <QuestionFields question={question} evaluation={evaluation} />
        </div>
      </section>
      {reply && (
        <ReplyView reply={reply} limit={LIMITS[question.kind]}>
          {question.kind === 'service' && reply.asker && (
            <WatchOnStage question={question} asker={reply.asker} api={evaluation.api} />
          )}
        </ReplyView>
      )}
      {question.kind === 'uri' && (
        <div className="col-span-full">
          <UriGrants question={question} evaluation={evaluation} />
        </div>
      )}
    </Page>
  );
}
