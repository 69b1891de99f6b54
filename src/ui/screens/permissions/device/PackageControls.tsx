import { ArrowDown, ArrowUp, Download, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PackageAccount } from '../../../../analysis/accounts';
import { unique } from '../../../../base/collections';
import { revealInvisible } from '../../../../base/words';
import { PLACES } from '../../../../platform/partitions';
import { PLATFORM_SIGNER } from '../../../../simulation/packages/device';
import type { AppAssumptions } from '../../../../workspace/setup/appFromManifest';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { SelectField, TextField } from '../../../kit/fields';
import { Breakable } from '../../../kit/Prose';
import { StatusBadge, type Status } from '../../../kit/Status';
import { select } from '../../../state/viewStore';
import { act } from '../../../state/workspaceStore';

interface Props {
  app: AppAssumptions;
  account: PackageAccount | undefined;
  /** In the order of the first install. */
  all: AppAssumptions[];
  isChosen: boolean;
}

function badgeOf(file: string, account: PackageAccount | undefined): [Status, string] {
  const computed = account?.computed;
  if (computed?.app.source.file !== file) return ['dropped', 'another version'];
  if (computed.error) return ['error', account?.onDevice === 'installed' ? 'update failed' : 'install failed'];
  if (computed.presence === 'installed') return ['granted', `uid ${computed.uid}`];
  return ['dropped', computed.presence === 'data-kept' ? 'data kept' : 'not installed'];
}

/** One manifest: how it is built and placed, and what can be done with it now. */
export function PackageControls({ app, account, all, isChosen }: Props): ReactNode {
  const {
    file,
    name: { value: name },
    place,
    signer,
  } = app;
  const [status, standing] = badgeOf(file, account);
  const onDevice = account?.onDevice;
  const systemPlace = account?.computed?.systemPlace;
  const index = all.indexOf(app);
  const swapWith = (other: AppAssumptions | undefined): (() => void) | undefined =>
    other && (other.place.value === 'data') === (place.value === 'data')
      ? () =>
          act({
            type: 'set-order',
            files: all.map((each) => (each === app ? other : each === other ? app : each).file),
          })
      : undefined;
  const [earlier, later] = [swapWith(all[index - 1]), swapWith(all[index + 1])];
  const remove = (more: { keepData?: true; fromImage?: true } = {}): void =>
    act({ type: 'uninstall', package: name, ...more });
  return (
    <div
      role="group"
      aria-label={file}
      className={classes('flex flex-col gap-2.5 rounded-lg border p-3', isChosen && all.length > 1 && 'border-accent')}
    >
      <div className="flex flex-wrap items-center gap-2">
        <button
          type="button"
          className="mr-auto min-w-0 text-left wrap-anywhere"
          onClick={() => select({ kind: 'package', name })}
        >
          <code className="block font-semibold">
            <Breakable>{name}</Breakable>
          </code>
          <span className="text-xs text-muted">{revealInvisible(file)}</span>
        </button>
        <StatusBadge status={status}>{standing}</StatusBadge>
        <div className={all.length > 1 ? 'flex' : 'hidden'}>
          <Button small look="quiet" icon={ArrowUp} label="Install it earlier" disabled={!earlier} onClick={earlier} />
          <Button small look="quiet" icon={ArrowDown} label="Install it later" disabled={!later} onClick={later} />
        </div>
      </div>
      <div className="grid grid-cols-2 gap-2">
        <SelectField
          label="Installed in"
          value={place.value}
          options={PLACES}
          onChange={(value) => act({ type: 'set-app', file, changes: { place: value } })}
        />
        <TextField
          label="Signing key"
          value={signer.origin === 'assumed' ? '' : signer.value}
          placeholder="its own"
          suggestions={unique([PLATFORM_SIGNER, ...all.slice(0, 50).map((other) => other.signer.value)])}
          onChange={(text) => act({ type: 'set-app', file, changes: { signer: text || null } })}
        />
      </div>
      <div className="grid grid-cols-2 gap-2">
        <Button small icon={Download} onClick={() => act({ type: 'install', file })}>
          {onDevice === 'installed' ? 'Update' : 'Install'}
        </Button>
        {onDevice && (
          <Button small onClick={() => act({ type: 'install', file, signer: 'another' })}>
            {onDevice === 'installed' ? 'Update' : 'Install'} with another key
          </Button>
        )}
        {onDevice && (
          <Button small icon={Trash2} onClick={() => remove()}>
            {onDevice === 'data-kept' ? 'Delete its data' : 'Uninstall'}
          </Button>
        )}
        {onDevice === 'installed' && !systemPlace && (
          <Button small onClick={() => remove({ keepData: true })}>
            Uninstall, keep data
          </Button>
        )}
        {onDevice === 'installed' && systemPlace && (
          <Button small onClick={() => remove({ fromImage: true })}>
            Remove from the image
          </Button>
        )}
      </div>
    </div>
  );
}
