import { ClipboardPaste, FilePlus2, FolderOpen } from 'lucide-react';
import { useRef, type ChangeEvent, type ReactNode } from 'react';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { addFiles } from '../../state/fileActions';
import { showDialog } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';
import { filesFromPicker } from './collectFiles';

function onChosen({ target }: ChangeEvent<HTMLInputElement>): void {
  const files = filesFromPicker(target.files ?? []);
  if (target.files?.length) void addFiles(files);
  // Lets the same file be chosen again after it has been edited.
  target.value = '';
}

export function AddFiles(): ReactNode {
  const filePicker = useRef<HTMLInputElement>(null);
  const folderPicker = useRef<HTMLInputElement>(null);
  const hasOwnFiles = useWorkspace(({ revision }) => revision.inputs.length > 0 && !revision.example);
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
      <p className={classes('w-full text-sm text-muted', hasOwnFiles && 'max-sm:hidden')}>
        <b className="font-medium text-ink">
          Drop a project, an APK or a bugreport, or{' '}
          <a className="link" href="#/errors">
            paste an error
          </a>
          .
        </b>{' '}
        Nothing is uploaded.{' '}
        <button type="button" className="link" onClick={() => showDialog('fetch')}>
          Get files with adb
        </button>
      </p>
      <div className="flex gap-1 *:!gap-1 *:!px-1.5">
        <Button small look="primary" icon={FilePlus2} onClick={() => filePicker.current?.click()}>
          Files
        </Button>
        <Button small icon={FolderOpen} onClick={() => folderPicker.current?.click()}>
          Folder
        </Button>
        <Button small icon={ClipboardPaste} onClick={() => showDialog('paste')}>
          Paste
        </Button>
      </div>
      <button type="button" className="link text-sm" onClick={() => showDialog('gallery')}>
        Examples
      </button>
      <input ref={filePicker} hidden type="file" multiple aria-label="Choose files" onChange={onChosen} />
      <input
        ref={folderPicker}
        hidden
        type="file"
        aria-label="Choose a folder"
        onChange={onChosen}
        {...{ webkitdirectory: '' }}
      />
    </div>
  );
}
