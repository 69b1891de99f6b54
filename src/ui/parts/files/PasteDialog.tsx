import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/Button';
import { Dialog } from '../../kit/Dialog';
import { addPastedText } from '../../state/fileActions';
import { showDialog } from '../../state/viewStore';

export function PasteDialog(): ReactNode {
  const [text, setText] = useState('');
  function read(): void {
    showDialog(null);
    void addPastedText(text);
  }
  return (
    <Dialog title="Paste text" onClose={() => showDialog(null)}>
      <div className="flex flex-col gap-3">
        <p className="text-muted">A manifest, an error, a log or the output of adb. A few lines are enough.</p>
        <textarea
          data-autofocus
          aria-label="Text to read"
          className="field h-64 p-3 font-mono text-sm"
          spellCheck={false}
          placeholder='<uses-permission android:name="android.permission.INTERNET" />'
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button look="primary" className="self-end" disabled={!text.trim()} onClick={read}>
          Read it
        </Button>
      </div>
    </Dialog>
  );
}
