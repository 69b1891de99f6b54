import { FileDown } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { isTyping } from '../../kit/isTyping';
import { addFiles, addPastedText } from '../../state/fileActions';
import { dropForReview } from '../../state/reviewActions';
import { showDialog, useView } from '../../state/viewStore';
import { filesFromDrop, filesFromPicker } from './collectFiles';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** Makes the whole page take drops and pastes. */
export function DropTarget(): ReactNode {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    function onDragOver(event: DragEvent): void {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      setOver(true);
    }
    function onDrop(event: DragEvent): void {
      setOver(false);
      if (!event.dataTransfer || !carriesFiles(event)) return;
      event.preventDefault();
      showDialog(null);
      void (useView.getState().route[0] === 'review' ? dropForReview : addFiles)(filesFromDrop(event.dataTransfer));
    }
    function onPaste(event: ClipboardEvent): void {
      const files = filesFromPicker(event.clipboardData?.files ?? []);
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (isTyping(event) || (files.length === 0 && !text.trim())) return;
      showDialog(null);
      void (files.length > 0 ? addFiles(files) : addPastedText(text));
    }
    addEventListener('dragover', onDragOver, options);
    addEventListener('dragleave', (event) => event.relatedTarget === null && setOver(false), options);
    addEventListener('drop', onDrop, options);
    addEventListener('paste', onPaste, options);
    return () => listening.abort();
  }, []);

  if (!isOver) return null;
  return (
    <div className="pointer-events-none fixed inset-3 z-50 flex flex-col items-center justify-center gap-2 rounded-2xl border-2 border-dashed border-accent bg-accent-soft/90 text-accent">
      <FileDown size={32} aria-hidden />
      <p className="text-lg font-semibold">Drop files or a folder</p>
      <p>They are read in this tab, and go nowhere else.</p>
    </div>
  );
}
