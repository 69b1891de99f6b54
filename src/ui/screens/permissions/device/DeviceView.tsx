import { Power, UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { releaseName } from '../../../../platform/releases';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { SelectField } from '../../../kit/fields';
import { Note, Page, Sheet } from '../../../kit/Page';
import { Segmented } from '../../../kit/Segmented';
import { ShowMore } from '../../../kit/ShowMore';
import { select, useView } from '../../../state/viewStore';
import { act } from '../../../state/workspaceStore';
import { BootVerdict } from './BootVerdict';
import { HistorySheet } from './HistorySheet';
import { PackageControls } from './PackageControls';
import { PackageSheet } from './PackageSheet';

export function DeviceView({ evaluation, drawn }: { evaluation: Evaluation; drawn: string | undefined }): ReactNode {
  const { users, user, assumptions, api } = evaluation;
  const selected = useView(({ selection }) => (selection?.kind === 'package' ? selection.name : null));
  const accounts = new Map(evaluation.packages.map((account) => [account.name, account]));
  const chosen = [accounts.get(selected ?? ''), accounts.get(drawn ?? ''), ...evaluation.packages].find(
    (account) => account?.computed?.presence === 'installed',
  );
  const installed = evaluation.packages.filter(({ computed }) => computed?.presence === 'installed');
  const tools = (
    <>
      {users.length > 1 && (
        <Segmented
          label="User"
          value={user}
          options={users.map((each) => [each, `User ${each}`] as const)}
          onChange={(value) => act({ type: 'set-device', changes: { user: value } })}
        />
      )}
      <Button small icon={UserPlus} onClick={() => act({ type: 'add-user' })}>
        Add a user
      </Button>
      <Button small icon={Power} onClick={() => act({ type: 'reboot' })}>
        Reboot
      </Button>
    </>
  );
  return (
    <Page className="@3xl:grid-cols-2">
      <BootVerdict evaluation={evaluation} />
      <div className="flex flex-col gap-4">
        <Sheet title={`Packages on ${releaseName(api)}`} tools={tools}>
          <Note>
            {assumptions.length > 0
              ? 'Install, update or remove an app, and see what the device does. Changing an app’s order, folder or key runs the whole history again.'
              : 'Drop an APK or a manifest to install, update and remove it here.'}
          </Note>
          {installed.some(({ computed }) => computed?.app.recorded) && (
            <SelectField
              label="Change the grants of"
              value={chosen?.name ?? ''}
              options={installed.map(({ name }) => name)}
              onChange={(name) => select({ kind: 'package', name })}
            />
          )}
          <ShowMore items={assumptions} first={12}>
            {(shown) =>
              shown.map((app) => (
                <PackageControls
                  key={app.file}
                  app={app}
                  account={accounts.get(app.name.value)}
                  all={assumptions}
                  isChosen={app.name.value === chosen?.name}
                />
              ))
            }
          </ShowMore>
        </Sheet>
        <HistorySheet history={evaluation.history} />
      </div>
      {chosen?.computed && <PackageSheet key={chosen.name} installed={chosen.computed} evaluation={evaluation} />}
    </Page>
  );
}
