import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useEffect, useState } from 'react';
import { revealInvisible } from '../../base/words';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { openSaved } from '../state/openStored';
import { deleteSlot, listSlots, type Slot } from '../state/savedWork';
import { showDialog } from '../state/viewStore';
import { track } from '../state/workspaceStore';

export function SavedDialog(): ReactNode {
  const [slots, setSlots] = useState<Slot[]>();
  useEffect(() => void listSlots().then(setSlots), []);
  const forget = (some: Slot[]): void =>
    void track(async () => {
      await Promise.all(some.map(({ id }) => deleteSlot(id)));
      setSlots(await listSlots());
    });
  function reopen({ id }: Slot): void {
    showDialog(null);
    void openSaved(id);
  }
  return (
    <Dialog title="Saved work" onClose={() => showDialog(null)}>
      <p className="mb-3 text-muted">
        Your files are saved in this browser as you work, and go nowhere else. Each tab keeps its own.
      </p>
      {slots?.length === 0 && <p>Nothing is saved.</p>}
      <ul>
        {slots?.map((slot) => (
          <li key={slot.id} className="flex items-center gap-2 border-t py-2">
            <p className="min-w-0 flex-1">
              <code className="block text-sm wrap-anywhere">{revealInvisible(slot.title)}</code>
              <span className="text-xs text-muted">{new Date(slot.savedAt).toLocaleString()}</span>
            </p>
            <Button small aria-label={`Open ${slot.title}`} onClick={() => reopen(slot)}>
              Open
            </Button>
            <Button small look="quiet" icon={Trash2} label={`Delete ${slot.title}`} onClick={() => forget([slot])} />
          </li>
        ))}
      </ul>
      {slots !== undefined && slots.length > 0 && (
        <Button icon={Trash2} className="mt-2" onClick={() => forget(slots)}>
          Clear all saved work
        </Button>
      )}
    </Dialog>
  );
}
