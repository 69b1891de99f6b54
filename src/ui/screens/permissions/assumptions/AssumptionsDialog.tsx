import type { ReactNode } from 'react';
import { API_LEVELS, releaseAndLevel } from '../../../../platform/releases';
import { ALLOWLIST_MODES } from '../../../../simulation/packages/device';
import { PLAY_SWITCH } from '../../../../simulation/packages/switches';
import { settingsAfter, type DeviceSettings } from '../../../../workspace/workspace';
import { Dialog } from '../../../kit/Dialog';
import { SelectField } from '../../../kit/fields';
import { ShowMore } from '../../../kit/ShowMore';
import { showDialog } from '../../../state/viewStore';
import { act, useWorkspace } from '../../../state/workspaceStore';
import { AppForm } from './AppForm';

const AUTOMATIC = 0;
const RELEASES = [
  [AUTOMATIC, 'What the files say'] as const,
  ...API_LEVELS.toReversed().map((api) => [api, releaseAndLevel(api)] as const),
];
const ANSWERS = [
  ['granted', 'The user allows them'],
  ['denied', 'The user refuses them'],
] as const;
const PLAY_OPTIONS = [
  ['present', 'The device has it'],
  ['absent', 'The device lacks it'],
] as const;
const MODE_OPTIONS = [
  ['replace', 'Replaces the stock file'],
  ['add', 'Adds to the stock file'],
  ['off', 'Is left out'],
] as const;

const setDevice = (changes: Partial<DeviceSettings>): void => act({ type: 'set-device', changes });

function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="mb-5 min-w-0 last:mb-0">
      <legend className="mb-2.5 w-full border-b pb-1.5 font-semibold wrap-anywhere">{title}</legend>
      {children}
    </fieldset>
  );
}

export function AssumptionsDialog(): ReactNode {
  const evaluation = useWorkspace((state) => state.evaluation);
  const settings = settingsAfter(useWorkspace(({ revision }) => revision.actions));
  if (!evaluation) return null;
  return (
    <Dialog title="Assumptions" onClose={() => showDialog(null)}>
      <p className="mb-4 text-muted">
        The files do not say everything, so these values stand in. Change one, and every answer is worked out again.
      </p>
      <Group title="The device">
        <div className="grid gap-3 sm:grid-cols-3">
          <SelectField
            label="Android release"
            value={settings.api ?? AUTOMATIC}
            options={RELEASES}
            hint={evaluation.releaseReason?.text}
            onChange={(api) => setDevice({ api: api || null })}
          />
          <SelectField
            label="Run-time prompts"
            value={settings.runtime}
            options={ANSWERS}
            hint="From Android 6.0"
            onChange={(runtime) => setDevice({ runtime })}
          />
          <SelectField
            label="Privileged allowlist"
            value={settings.allowlistMode ?? ''}
            options={[['', 'What the files say'], ...ALLOWLIST_MODES.map((mode) => [mode, mode] as const)]}
            hint="Enforced, unless a build.prop says otherwise"
            onChange={(allowlistMode) => setDevice({ allowlistMode: allowlistMode || null })}
          />
          <SelectField
            label="Build"
            value={settings.isDebuggable ? 'userdebug' : 'user'}
            options={['userdebug', 'user']}
            hint="From Android 15, a user build is stricter"
            onChange={(build) => setDevice({ isDebuggable: build !== 'user' })}
          />
          <SelectField
            label="Google Play"
            value={settings.switches.get(PLAY_SWITCH) === false ? 'absent' : 'present'}
            options={PLAY_OPTIONS}
            hint="It declares AD_ID, BILLING and others"
            onChange={(value) =>
              act({ type: 'set-switch', name: PLAY_SWITCH, value: value === 'absent' ? false : null })
            }
          />
          {[...settings.switches]
            .filter(([name]) => name !== PLAY_SWITCH)
            .map(([name, isOn]) => (
              <SelectField
                key={name}
                label={name}
                value={isOn ? 'on' : 'off'}
                options={['on', 'off', 'not known']}
                onChange={(value) =>
                  act({ type: 'set-switch', name, value: value === 'not known' ? null : value === 'on' })
                }
              />
            ))}
        </div>
      </Group>
      <ShowMore items={evaluation.assumptions} first={20}>
        {(apps) =>
          apps.map((app) => (
            <Group key={app.file} title={app.file}>
              <AppForm app={app} chosen={settings.apps.get(app.file) ?? {}} evaluation={evaluation} />
            </Group>
          ))
        }
      </ShowMore>
      {evaluation.overlays.length > 0 && (
        <Group title="Platform files">
          <ShowMore items={evaluation.overlays} first={6}>
            {(overlays) => (
              <div className="grid items-end gap-3 wrap-anywhere sm:grid-cols-2">
                {overlays.map(({ path, mode }) => (
                  <SelectField
                    key={path}
                    label={path}
                    value={mode}
                    options={MODE_OPTIONS}
                    onChange={(value) => act({ type: 'set-overlay', file: path, mode: value })}
                  />
                ))}
              </div>
            )}
          </ShowMore>
        </Group>
      )}
    </Dialog>
  );
}
