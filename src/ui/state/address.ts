import type { FileToRead } from '../../formats/intake/rawFile';
import { EXAMPLES } from '../../workspace/examples/gallery';
import { addFiles } from './fileActions';
import { notify } from './jobs';
import { openExample } from './openExample';
import { openSaved, openStored } from './openStored';
import { quietly } from './savedWork';
import { IS_EMBEDDED, showRoute, useView } from './viewStore';
import { isVisit, track, useWorkspace, type Revision } from './workspaceStore';

// A link or an example is not saved. Its address is kept for the tab, since going to another screen takes it out of the bar.
const VISIT = /^#(w=|\/example\/)/;
const VISIT_OF_TAB = 'sandglass-visit';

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
async function openAddress(hash: string, keepRoute = false): Promise<boolean> {
  const [, id, step = '1'] = /^#\/example\/([\w-]+)(?:\/(\d+))?$/.exec(hash) ?? [];
  const secret = /^#files=([\w-]+)$/.exec(hash)?.[1];
  const example = EXAMPLES.find((each) => each.id === id);
  if (id && !example) notify(`There is no example named ${id}.`);
  if (example)
    await openExample(example, {
      step: Math.max(0, Math.min(Number(step), example.steps.length) - 1),
      keepAddress: true,
      keepRoute,
    });
  else if (secret) await addFiles(servedFiles(secret));
  else return hash.startsWith('#w=') && openStored(hash, 'link', { keepRoute });
  return true;
}

function isNothingOpen(): boolean {
  const { evaluation, revision } = useWorkspace.getState();
  return !evaluation && revision.inputs.length === 0 && !revision.example;
}

function follow(): Promise<void> {
  const { hash } = location;
  // Going back to a link that is still open only returns to its view.
  if (hash === lastOpened?.hash && (useWorkspace.getState().revision.origin === 'link' || hash.startsWith('#files=')))
    return Promise.resolve(showRoute(lastOpened.route));
  if (!/^#(w=|files=|\/example\/)/.test(hash)) showRoute(hash.replace(/^#\/?/, ''));
  return track(async () => {
    if (await openAddress(hash)) {
      lastOpened = { hash, route: useView.getState().route.join('/') };
      if (VISIT.test(hash) && isVisit(useWorkspace.getState().revision))
        await quietly(() => sessionStorage.setItem(VISIT_OF_TAB, hash));
    } else if (isNothingOpen()) {
      const visit =
        IS_EMBEDDED || !hash.startsWith('#/') || VISIT.test(hash)
          ? undefined
          : await quietly(() => sessionStorage.getItem(VISIT_OF_TAB));
      if (visit && (await openAddress(visit, true))) await quietly(() => sessionStorage.setItem(VISIT_OF_TAB, visit));
      else await openSaved();
    }
  });
}

/** A reload must bring back what is on screen, so an address is given up once something else is. */
function leaveVisit({ revision }: { revision: Revision }, { revision: before }: { revision: Revision }): void {
  const isSame = revision.origin === before.origin && revision.example?.id === before.example?.id;
  if (isSame && isVisit(revision) === isVisit(before)) return;
  void quietly(() => sessionStorage.removeItem(VISIT_OF_TAB));
  if (!IS_EMBEDDED && !isVisit(revision) && isVisit(before) && VISIT.test(location.hash))
    history.replaceState(null, '', `#/${useView.getState().route.join('/')}`);
}

export function followAddress(): Promise<void> {
  useWorkspace.subscribe(leaveVisit);
  addEventListener('hashchange', () => void follow());
  return follow();
}
