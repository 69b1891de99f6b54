import { platformEdits } from '../../analysis/lab/platformEdits';
import { platformPatch, type Patch } from '../../analysis/lab/platformPatch';
import { loadPlatform } from '../../platform/platform';
import type { Replay } from '../replay/replay';

/** The workspace's platform files, as a patch against the stock release. */
export async function editedPatch({ setUp: { platform, overlays, inputs } }: Replay): Promise<Patch> {
  const files = overlays.map((overlay) => ({
    ...overlay,
    text: inputs.find(({ path }) => path === overlay.path)?.text ?? '',
  }));
  return platformPatch(platform.api, platformEdits(await loadPlatform(platform.api), platform, files));
}
