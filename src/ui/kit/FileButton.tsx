import { FilePlus2, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useRef } from 'react';
import { Button } from './Button';

interface Props {
  /** Names the hidden input. */
  label: string;
  look?: 'primary' | 'plain';
  isFolder?: boolean;
  onFiles: (files: File[]) => void;
  children: ReactNode;
}

export function FileButton({ label, look, isFolder, onFiles, children }: Props): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button small look={look} icon={isFolder ? FolderOpen : FilePlus2} onClick={() => picker.current?.click()}>
        {children}
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        multiple
        aria-label={label}
        {...(isFolder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          if (target.files?.length) onFiles([...target.files]);
          target.value = '';
        }}
      />
    </>
  );
}
