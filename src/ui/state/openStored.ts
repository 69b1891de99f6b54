import { FIRST_VISIT } from '../../workspace/examples/firstVisit';
import { notify, runJob } from './jobs';
import { hasAskedForExample, openExample } from './openExample';
import { leaveSlot, takeSaved } from './savedWork';
import { applyView } from './storedView';
import { go, IS_EMBEDDED } from './viewStore';
import { revise, track, useWorkspace } from './workspaceStore';

/** Opens a link's fragment, or a workspace as JSON or as the browser stored it. A fault leaves the present work as it is. Returns whether it opened. */
export async function openStored(
  stored: string | object,
  origin: 'link' | 'storage' | 'file',
  { keepRoute = false } = {},
): Promise<boolean> {
  const result = await runJob('Opening the workspace', 'restore', [stored]);
  if (!result) return false;
  if ('fault' in result) {
    if (origin === 'storage') leaveSlot();
    notify(
      `${{ link: 'This link', storage: 'Your saved work', file: 'This workspace file' }[origin]} cannot be opened. ${result.fault} Nothing has been changed.`,
    );
    return false;
  }
  const { view, ...workspace } = result;
  if (origin === 'file') leaveSlot();
  applyView(keepRoute ? { ...view, route: undefined } : view);
  if (origin === 'file' && view.route) go(view.route);
  await revise(() => ({ ...workspace, example: null }), { origin: origin === 'file' ? undefined : origin });
  return true;
}

export function openSaved(id?: string): Promise<void> {
  const hadAsked = hasAskedForExample();
  return track(async () => {
    const saved = IS_EMBEDDED ? undefined : await takeSaved(id);
    // What the user has dropped or asked for in the meantime comes first.
    const { inputs, origin } = useWorkspace.getState().revision;
    const isTaken = inputs.length > 0 ? origin !== 'link' : !hadAsked && hasAskedForExample();
    if (id === undefined && isTaken) return;
    if (!saved || !(await openStored(saved, 'storage'))) await openExample(FIRST_VISIT, { keepRoute: true });
  });
}
