import { useState, type ReactNode } from 'react';
import type { Recipe, RecipeRequest } from '../../../../analysis/permissionRecipe';
import { wholeNumber } from '../../../../base/words';
import { holds } from '../../../../platform/rules';
import { Button } from '../../../kit/Button';
import { SelectField, TextField } from '../../../kit/fields';
import { Note, Sheet } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';
import { writeFiles } from '../../../state/fileActions';
import { useQuery } from '../../../state/useQuery';
import { defaultLabPath, LAB_ROLES } from './labFiles';
import { PatchSheet } from './PatchSheet';

const LEVELS = ['normal', 'dangerous', 'signature', 'signature|privileged'];

function firstRecipe(api: number): RecipeRequest {
  return {
    permission: 'org.example.permission.SAY_HELLO',
    group: 'say_hello',
    gid: holds('aidNamesComeFromMacros', api) ? 2901 : 8001,
    level: 'normal',
  };
}

function tryRecipe({ files }: Recipe, api: number): void {
  void writeFiles(Object.fromEntries(LAB_ROLES.map(([role]) => [defaultLabPath(role, api), files[role]])));
}

/** Where the Lab starts, while the workspace has no platform file of the user's. */
export function RecipeForm({ api }: { api: number }): ReactNode {
  const [request, setRequest] = useState(firstRecipe(api));
  const recipe = useQuery('recipe', request);
  const change = (changes: Partial<RecipeRequest>): void => setRequest({ ...request, ...changes });
  return (
    <>
      <Sheet title="A new permission with its own gid">
        <Note>
          It takes three edits to the platform: declare the permission, map it to a group, and number the group. The
          patch follows what you type.
        </Note>
        <TextField
          live
          label="Permission"
          value={request.permission}
          onChange={(permission) => change({ permission })}
        />
        <div className="grid grid-cols-2 gap-2">
          <TextField live label="Linux group" value={request.group} onChange={(group) => change({ group })} />
          <TextField
            live
            label="gid"
            value={String(request.gid)}
            check={(text) => (wholeNumber(text) === undefined ? 'Give a whole number.' : undefined)}
            onChange={(text) => change({ gid: Number(text) })}
          />
        </div>
        <SelectField
          label="Protection level"
          value={request.level}
          options={LEVELS}
          onChange={(level) => change({ level })}
        />
        {typeof recipe === 'string' && (
          <p role="alert" className="rounded-lg bg-bad-soft px-3 py-2">
            <Prose>{recipe}</Prose>
          </p>
        )}
        {typeof recipe === 'object' && (
          <Button className="self-start" look="primary" onClick={() => tryRecipe(recipe, api)}>
            Try it on this device
          </Button>
        )}
      </Sheet>
      {typeof recipe === 'object' && <PatchSheet patch={recipe} api={api} />}
    </>
  );
}
