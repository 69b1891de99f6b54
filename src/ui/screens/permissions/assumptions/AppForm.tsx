import type { ReactNode } from 'react';
import { unique, uniqueBy } from '../../../../base/collections';
import { listed, wholeNumber } from '../../../../base/words';
import { isPrivilegedPlace, PLACES } from '../../../../platform/partitions';
import { holds } from '../../../../platform/rules';
import { PLATFORM_SIGNER } from '../../../../simulation/packages/device';
import { JOB_FLAGS } from '../../../../simulation/packages/signatureProtection';
import type { AppAssumptions, Origin } from '../../../../workspace/setup/appFromManifest';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { AppSettings } from '../../../../workspace/workspace';
import { Button } from '../../../kit/Button';
import { Checkbox, SelectField, TextField } from '../../../kit/fields';
import { act } from '../../../state/workspaceStore';
import type { OpenValue } from '../../../../workspace/project/project';
import { checkNumber, openHint, ProjectFields } from './ProjectFields';

const ORIGIN_HINTS: Record<Origin, string> = {
  manifest: 'From the manifest',
  path: "From the file's path",
  device: "From the device's files",
  signature: 'From its certificate',
  user: 'Set by you',
  assumed: 'Assumed',
};

const TRAITS = [
  ['instant', 'It is an instant app'],
  ['restricted', 'Its installer exempts it from no restriction'],
  ['bypass', 'It is installed past the block on old targets'],
  ['role', 'It holds the roles that bring its permissions'],
  ['knownSigner', 'Its key is one of the known signers'],
  ['module', 'It lies inside a system module'],
  ...JOB_FLAGS.map((flag) => [flag, `It is the device's ${flag}`] as const),
] as const;

const checkName = (text: string): string | undefined =>
  /^[\w.]*$/.test(text) ? undefined : 'Use letters, digits, _ and dots.';

/** An empty field means the default, which its placeholder shows. */
export function AppForm({
  app,
  chosen,
  evaluation,
}: {
  app: AppAssumptions;
  chosen: AppSettings;
  evaluation: Evaluation;
}): ReactNode {
  const { file, name, targetSdk, signer, place, uid } = app;
  const set = (changes: AppSettings): void => act({ type: 'set-app', file, changes });
  const hintOf = (origin: Origin, key: OpenValue['key']): string =>
    (origin === 'assumed' && openHint(app, key)) ||
    (app.project && origin === 'manifest' ? 'From the project' : ORIGIN_HINTS[origin]);
  const traits = chosen.traits ?? [];
  const others = evaluation.assumptions.filter((other) => other !== app);
  const listedNames = evaluation.packages.filter(({ computed }) => !computed).map((account) => account.name);
  return (
    <div className="grid gap-3 sm:grid-cols-3">
      <TextField
        label="Package name"
        className="sm:col-span-2"
        value={chosen.applicationId ?? ''}
        placeholder={name.value}
        hint={hintOf(name.origin, 'applicationId')}
        suggestions={listedNames}
        check={checkName}
        onChange={(text) => set({ applicationId: text || null })}
      />
      <TextField
        label="Target API level"
        value={String(chosen.targetSdk ?? '')}
        placeholder={String(targetSdk.value)}
        hint={hintOf(targetSdk.origin, 'targetSdk')}
        check={checkNumber}
        onChange={(text) => set({ targetSdk: wholeNumber(text) ?? null })}
      />
      <TextField
        label="Signing key"
        value={chosen.signer ?? ''}
        placeholder={signer.origin === 'assumed' ? 'a key of its own' : signer.value}
        hint={signer.origin !== 'assumed' ? ORIGIN_HINTS[signer.origin] : '"platform", or a name to share'}
        suggestions={unique([PLATFORM_SIGNER, ...others.map((other) => other.signer.value)])}
        onChange={(text) => set({ signer: text || null })}
      />
      <SelectField
        label="Installed in"
        value={place.value}
        options={PLACES}
        hint={ORIGIN_HINTS[place.origin]}
        onChange={(value) => set({ place: value })}
      />
      <TextField
        label="Uid"
        value={String(chosen.uid ?? '')}
        placeholder={String(uid.value ?? 'lowest free')}
        hint={ORIGIN_HINTS[uid.origin]}
        check={checkNumber}
        onChange={(text) => set({ uid: wholeNumber(text) ?? null })}
      />
      <ProjectFields app={app} chosen={chosen} />
      {uniqueBy(app.placeholders, (use) => use.name).map((use) => (
        <TextField
          key={use.name}
          label={`\${${use.name}}`}
          value={use.value ?? ''}
          placeholder="not known"
          hint="A Gradle placeholder"
          onChange={(text) => act({ type: 'set-placeholder', name: use.name, value: text || null })}
        />
      ))}
      {others.length > 0 && !app.project && app.libraries.length === 0 && (
        <SelectField
          label="Role"
          value=""
          options={[
            ['', 'An app of its own'],
            ...others.flatMap((other) => [
              [`library ${other.file}`, `A library of ${other.name.value}`] as const,
              [`flavour ${other.file}`, `A flavour of ${other.name.value}`] as const,
            ]),
          ]}
          onChange={(role) => set({ libraryOf: role.replace(/^\w+ /, ''), isFlavour: role.startsWith('flavour') })}
        />
      )}
      {holds('keysCanRotate', evaluation.api) && (
        <TextField
          label="Earlier keys"
          value={chosen.pastSigners?.join(', ') ?? ''}
          placeholder="none"
          hint="That it has rotated away from"
          onChange={(text) =>
            set({
              pastSigners: text
                .split(',')
                .map((key) => key.trim())
                .filter(Boolean),
            })
          }
        />
      )}
      <details className="col-span-full text-sm">
        <summary className="link">What the device makes of it{traits.length > 0 && `: ${listed(traits)}`}</summary>
        <div className="mt-1 grid sm:grid-cols-2">
          {TRAITS.map(([trait, label]) => (
            <Checkbox
              key={trait}
              label={label}
              checked={traits.includes(trait)}
              onChange={(isOn) => set({ traits: isOn ? [...traits, trait] : traits.filter((each) => each !== trait) })}
            />
          ))}
        </div>
      </details>
      {(isPrivilegedPlace(place.value) || signer.value === PLATFORM_SIGNER) &&
        holds('privilegedNeedsAllowlist', evaluation.api) && (
          <div className="col-span-full">
            <Checkbox
              label="The device's allowlists cover it"
              checked={chosen.allowlisted ?? false}
              onChange={(allowlisted) => set({ allowlisted })}
            />
          </div>
        )}
      {app.libraries.map((library) => (
        <p key={library} className="col-span-full flex items-center justify-between gap-2 text-sm wrap-anywhere">
          Merged in: {library}
          <Button small onClick={() => act({ type: 'set-app', file: library, changes: { libraryOf: null } })}>
            Separate
          </Button>
        </p>
      ))}
    </div>
  );
}
