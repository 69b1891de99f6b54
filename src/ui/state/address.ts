import type { FileToRead } from '../../formats/intake/rawFile';
import { EXAMPLES } from '../../workspace/examples/gallery';
import { addFiles } from './fileActions';
import { notify } from './jobs';
import { openExample } from './openExample';
import { openSaved, openStored } from './openStored';
import { showRoute, useView } from './viewStore';
import { track, useWorkspace } from './workspaceStore';

let lastOpened: { hash: string; route: string } | undefined;

/** `sandglass open` lists its files at an address that only it knows. */
async function servedFiles(secret: string): Promise<FileToRead[]> {
  async function fetchServed(name: string): Promise<Response> {
    const response = await fetch(`files/${secret}/${name}`);
    if (!response.ok)
      throw new Error('The files of sandglass open are no longer served at this address. Run the command again.');
    return response;
  }
  const files: FileToRead[] = [];
  for (const [place, file] of ((await (await fetchServed('')).json()) as Omit<FileToRead, 'blob'>[]).entries())
    files.push({ ...file, blob: await (await fetchServed(String(place))).blob() });
  return files;
}

/** Some addresses bring their own workspace. Returns false for the others, and for one that cannot be opened. */
async function openAddress(hash: string): Promise<boolean> {
  const [, id, step = '1'] = /^#\/example\/([\w-]+)(?:\/(\d+))?$/.exec(hash) ?? [];
  const secret = /^#files=([\w-]+)$/.exec(hash)?.[1];
  const example = EXAMPLES.find((each) => each.id === id);
  if (id && !example) notify(`There is no example named ${id}.`);
  if (example)
    await openExample(example, {
      step: Math.max(0, Math.min(Number(step), example.steps.length) - 1),
      keepAddress: true,
    });
  else if (secret) await addFiles(servedFiles(secret));
  else return hash.startsWith('#w=') && openStored(hash, 'link');
  return true;
}

function follow(): Promise<void> {
  const { hash } = location;
  // Going back to a link that is still open only returns to its view.
  if (hash === lastOpened?.hash && (useWorkspace.getState().revision.origin === 'link' || hash.startsWith('#files=')))
    return Promise.resolve(showRoute(lastOpened.route));
  if (!/^#(w=|files=|\/example\/)/.test(hash)) showRoute(hash.replace(/^#\/?/, ''));
  return track(async () => {
    if (await openAddress(hash)) lastOpened = { hash, route: useView.getState().route.join('/') };
    else if (!useWorkspace.getState().evaluation) await openSaved();
  });
}

export function followAddress(): Promise<void> {
  addEventListener('hashchange', () => void follow());
  return follow();
}
