import { useState, type ReactNode } from 'react';
import { listed } from '../../../../base/words';
import { authoritiesOf } from '../../../../formats/app/manifest/components';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Question } from '../../../../workspace/results/ask';
import { Reasons } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { CodeBlock } from '../../../kit/CodeBlock';
import { Facts } from '../../../kit/Facts';
import { Sheet } from '../../../kit/Page';
import { SelectField } from '../../../kit/fields';
import { act, useWorkspace } from '../../../state/workspaceStore';
import { installedApps } from './firstQuestion';

/** Grants the question's URI to the app that the question is about, or revokes it. */
export function UriGrants({
  question: { who, uri, modes },
  evaluation,
}: {
  question: Question & { kind: 'uri' };
  evaluation: Evaluation;
}): ReactNode {
  const { user, uriGrants, history } = evaluation;
  const apps = installedApps(evaluation);
  const [chosen, setChosen] = useState('');
  const wasLastDeed = useWorkspace(({ revision }) => revision.actions.at(-1)?.type.endsWith('-uri'));
  const owner = apps.find(({ components }) =>
    components.flatMap(authoritiesOf).some((authority) => uri.startsWith(`content://${authority}`)),
  );
  const grantor = (apps.find(({ name }) => name === chosen) ?? owner ?? apps[0])?.name;
  const last = wasLastDeed ? history.at(-1) : undefined;
  if (!grantor) return null;
  return (
    <Sheet title="Grant or revoke it">
      <SelectField label="Done by" value={grantor} options={apps.map(({ name }) => name)} onChange={setChosen} />
      <div className="flex flex-wrap gap-1.5">
        <Button small onClick={() => act({ type: 'grant-uri', package: grantor, target: who, uri, modes, user })}>
          grantUriPermission
        </Button>
        <Button small onClick={() => act({ type: 'revoke-uri', package: grantor, uri, user })}>
          revokeUriPermission
        </Button>
      </div>
      {last && <Reasons reasons={last.why} />}
      {last?.refusal && <CodeBlock label="the result">{last.refusal}</CodeBlock>}
      {uriGrants.length > 0 && (
        <Facts facts={uriGrants.map((grant) => [`uid ${grant.uid}, ${listed(grant.modes)}`, grant.uri])} />
      )}
    </Sheet>
  );
}
