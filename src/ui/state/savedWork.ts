import { createStore, del, get, getMany, keys, setMany, type UseStore } from 'idb-keyval';
import { toHex } from '../../base/bytes';
import { baseName } from '../../base/source';
import { listed } from '../../base/words';
import { store } from '../../workspace/stored/format';
import { excessOf } from '../../workspace/stored/room';
import { notify } from './jobs';
import { currentView } from './storedView';
import { isVisit, track, useWorkspace } from './workspaceStore';

// Each tab saves into a slot of its own, so that two tabs never write over each other's work.

export interface Slot {
  id: string;
  title: string;
  savedAt: number;
}

const SLOT_OF_TAB = 'sandglass-slot';
const DELAY_MS = 300;
const [ABOUT, WORK] = ['about:', 'work:'];

let database: UseStore | undefined;
const opened = (): UseStore => (database ??= createStore('sandglass', 'workspaces'));
let slot: string | null = null;
let release: (() => void) | undefined;
let hasWarned = false;

/** Storage may be blocked, and then even asking for it throws. */
export async function quietly<Value>(job: () => Promise<Value> | Value): Promise<Value | undefined> {
  try {
    return await job();
  } catch {
    return undefined;
  }
}

/** Takes a slot unless another tab has it. With no locks to ask, the slot is left to be safe. */
async function claim(id: string): Promise<boolean> {
  const isOurs = await quietly(
    () =>
      new Promise<boolean>((answer, fail) => {
        navigator.locks
          .request(`sandglass-${id}`, { ifAvailable: true }, (lock) => {
            answer(lock !== null);
            return lock && new Promise<void>((letGo) => (release = letGo));
          })
          .catch(fail);
      }),
  );
  return isOurs === true;
}

export function leaveSlot(): void {
  release?.();
  slot = null;
}

function enterSlot(id: string): void {
  slot = id;
  void quietly(() => sessionStorage.setItem(SLOT_OF_TAB, id));
}

/** The newest first. */
export async function listSlots(): Promise<Slot[]> {
  const slots = await quietly(async () =>
    getMany<Slot>(
      (await keys<string>(opened())).filter((key) => key.startsWith(ABOUT)),
      opened(),
    ),
  );
  return slots?.filter((each) => each !== undefined).sort((a, b) => b.savedAt - a.savedAt) ?? [];
}

export async function deleteSlot(id: string): Promise<void> {
  if (id === slot) leaveSlot();
  await quietly(() => Promise.all([del(ABOUT + id, opened()), del(WORK + id, opened())]));
}

/** The work in a slot, or else this tab's, or else the newest. It goes on being saved there, if no other tab is doing so. */
export async function takeSaved(wanted?: string): Promise<object | undefined> {
  const slots = await listSlots();
  const own = wanted ?? (await quietly(() => sessionStorage.getItem(SLOT_OF_TAB)));
  const id = own ? slots.find((each) => each.id === own)?.id : slots[0]?.id;
  const saved = id && (await quietly(() => get<object>(WORK + id, opened())));
  if (!id || !saved) return undefined;
  if (id !== slot) leaveSlot();
  if (id === slot || (await claim(id))) enterSlot(id);
  return saved;
}

async function saveNow(): Promise<void> {
  const { revision } = useWorkspace.getState();
  const { inputs, baseline } = revision;
  if (inputs.length === 0 && !baseline) return slot ? deleteSlot(slot) : undefined;
  if (!slot) {
    const id = toHex(crypto.getRandomValues(new Uint8Array(8)));
    enterSlot(id);
    void claim(id);
  }
  const about: Slot = {
    id: slot ?? '',
    title: listed(
      inputs.map(({ path }) => baseName(path)),
      'and',
      3,
    ),
    savedAt: Date.now(),
  };
  const stored = store(revision, { ...currentView(), route: undefined });
  const entries: [string, unknown][] = [
    [ABOUT + slot, about],
    [WORK + slot, stored],
  ];
  const excess = excessOf(stored);
  const isSaved = !excess && (await quietly(() => setMany(entries, opened()).then(() => true)));
  if (!isSaved && !hasWarned)
    notify(
      excess
        ? `This is too large to save, so a reload will bring back the work before it. ${excess}`
        : "This browser's storage is full or blocked, so your work will not survive a reload. Share can save it as a file.",
    );
  hasWarned = !isSaved;
}

export function keepSaving(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let finish: (() => void) | undefined;
  useWorkspace.subscribe(({ revision }, before) => {
    if (revision === before.revision) return;
    clearTimeout(timer);
    finish?.();
    if (isVisit(revision)) leaveSlot();
    else if (revision.origin !== 'storage' || useWorkspace.getState().future.length > 0) {
      void track(
        () =>
          new Promise((done) => {
            finish = done;
            timer = setTimeout(() => void saveNow().finally(done), revision.inputs.length > 20 ? DELAY_MS : 0);
          }),
      );
    }
  });
}
