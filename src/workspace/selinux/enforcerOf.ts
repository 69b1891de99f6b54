import { readSeenContexts, type SeenContext } from '../../formats/selinux/seenContexts';
import type { Enforcer } from '../../simulation/selinux/domains';
import type { Replay } from '../replay/replay';
import type { SetUp } from '../setup/setUpDevice';
import { loadSelinux } from './loadSelinux';

const seenIn = new WeakMap<SetUp, SeenContext[]>();

/** The device with its policy. Undefined where none is enforced. */
export async function enforcerOf({ device, setUp }: Replay): Promise<Enforcer | undefined> {
  const selinux = await loadSelinux(setUp.inputs, device.platform.api);
  const seen =
    seenIn.get(setUp) ??
    setUp.inputs.flatMap((file) =>
      file.status === 'read' && file.content.kind === 'dump' ? readSeenContexts(file.path, file.text) : [],
    );
  seenIn.set(setUp, seen);
  return selinux && { device, selinux, listed: setUp.listed, seen };
}
