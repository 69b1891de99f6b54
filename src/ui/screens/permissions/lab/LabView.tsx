import { useState, type ReactNode } from 'react';
import { holds } from '../../../../platform/rules';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { SelectField } from '../../../kit/fields';
import { Page } from '../../../kit/Page';
import { Segmented } from '../../../kit/Segmented';
import type { Picture } from '../../../parts/graph/usePicture';
import { useQuery } from '../../../state/useQuery';
import { go, useView } from '../../../state/viewStore';
import { useWorkspace } from '../../../state/workspaceStore';
import { customPermissions, hasLabFiles } from './labFiles';
import { ListAndDaemon } from './ListAndDaemon';
import { RecipeForm } from './RecipeForm';
import { Workbench } from './Workbench';

const PARTS = [
  ['edit', 'A permission with its own gid'],
  ['list', 'packages.list and a daemon'],
] as const;

export function LabView({ evaluation, picture }: { evaluation: Evaluation; picture: Picture }): ReactNode {
  const part = useView(({ route }) => PARTS.find(([name]) => name === route[2])?.[0] ?? 'edit');
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const exampleId = useWorkspace(({ revision }) => revision.example?.id);
  const [chosen, setChosen] = useState('');
  const names = customPermissions(inputs);
  const permission = names.find((name) => name === chosen) ?? names[0] ?? '';
  const isStarted = hasLabFiles(inputs, evaluation.api);
  const chain = useQuery('links', permission);
  return (
    <Page className="@3xl:grid-cols-2">
      <div className="col-span-full flex flex-wrap items-end justify-between gap-2">
        <Segmented label="Part" value={part} options={PARTS} onChange={(value) => go(`permissions/lab/${value}`)} />
        {part === 'edit' && names.length > 1 && (
          <SelectField label="Follow" value={permission} options={names} onChange={setChosen} />
        )}
      </div>
      {part === 'edit' && isStarted && (
        <Workbench
          key={exampleId}
          permission={permission}
          links={chain?.links ?? []}
          evaluation={evaluation}
          picture={picture}
        />
      )}
      {part === 'edit' && !isStarted && (
        <RecipeForm key={String(holds('aidNamesComeFromMacros', evaluation.api))} api={evaluation.api} />
      )}
      {part === 'list' && <ListAndDaemon evaluation={evaluation} customGid={chain?.gid ?? null} />}
    </Page>
  );
}
