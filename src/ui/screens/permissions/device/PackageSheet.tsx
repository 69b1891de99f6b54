import { useState, type ReactNode } from 'react';
import { shortPermission } from '../../../../platform/names';
import { consentOf } from '../../../../simulation/packages/consent';
import type { App } from '../../../../simulation/packages/device';
import type { InstalledPackage } from '../../../../simulation/packages/viewPackage';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { Facts } from '../../../kit/Facts';
import { SelectField, TextField } from '../../../kit/fields';
import { Note, Sheet } from '../../../kit/Page';
import { Breakable } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { StatusBadge } from '../../../kit/Status';
import { GrantButton } from '../GrantButton';
import { act } from '../../../state/workspaceStore';
import { ConsentPrompt } from './ConsentPrompt';

/** What can change about one installed package: its grants, and the permissions that it adds at run time. */
export function PackageSheet({
  installed,
  evaluation,
}: {
  installed: InstalledPackage;
  evaluation: Evaluation;
}): ReactNode {
  const { name } = installed.app;
  const { api, user } = evaluation;
  const [tab, setTab] = useState<'grants' | 'prompt' | 'tree'>('grants');
  const changeable = installed.grants.filter((grant) => grant.changeable);
  return (
    <Sheet
      title={name}
      tools={
        <Segmented
          label="About the package"
          value={tab}
          options={[
            ['grants', 'Grants'],
            ['prompt', 'Prompts'],
            ['tree', 'Dynamic permissions'],
          ]}
          onChange={setTab}
        />
      }
    >
      {tab === 'grants' && changeable.length === 0 && <Note>None of its permissions can change after install.</Note>}
      {tab === 'grants' &&
        changeable.map((grant) => (
          <div key={grant.name} className="flex items-center gap-2">
            <code className="min-w-0 flex-1 text-sm wrap-anywhere">
              <Breakable>{shortPermission(grant.name)}</Breakable>
            </code>
            <StatusBadge status={grant.state} />
            <GrantButton packageName={name} grant={grant} />
          </div>
        ))}
      {tab === 'prompt' && (
        <ConsentPrompt
          consent={consentOf(api, installed)}
          packageName={name}
          api={api}
          onAnswer={(permission, isAllowed) =>
            act({ type: isAllowed ? 'grant' : 'revoke', package: name, permission, user, byPrompt: true })
          }
        />
      )}
      {tab === 'tree' && <DynamicPermissions app={installed.app} existing={evaluation.dynamicPermissions} />}
    </Sheet>
  );
}

function DynamicPermissions({ app, existing }: { app: App; existing: Evaluation['dynamicPermissions'] }): ReactNode {
  const [tree] = app.permissionTrees;
  const [form, setForm] = useState({ permission: `${tree?.name ?? app.name}.EXAMPLE`, level: 'normal' });
  return (
    <>
      <Note>
        {tree
          ? `It owns the permission tree ${tree.name}, and may call addPermission() for names under it.`
          : 'addPermission() needs a <permission-tree>. This app declares none, so the call fails unless an app that shares its uid does.'}
      </Note>
      <div className="grid grid-cols-[2fr_1fr] gap-2">
        <TextField
          live
          label="Permission"
          value={form.permission}
          suggestions={existing.map(({ name }) => name)}
          onChange={(permission) => setForm({ ...form, permission })}
        />
        <SelectField
          label="Level"
          value={form.level}
          options={['normal', 'dangerous', 'signature']}
          onChange={(level) => setForm({ ...form, level })}
        />
      </div>
      <div className="flex gap-1.5">
        <Button small onClick={() => act({ type: 'add-permission', package: app.name, ...form })}>
          Add it
        </Button>
        <Button
          small
          onClick={() => act({ type: 'remove-permission', package: app.name, permission: form.permission })}
        >
          Remove it
        </Button>
      </div>
      {existing.length > 0 && <Facts facts={existing.map(({ name, owner }) => [owner, name])} />}
    </>
  );
}
