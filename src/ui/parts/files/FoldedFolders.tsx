import { FolderCode, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { groupBy } from '../../../base/collections';
import { count } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { Button } from '../../kit/Button';
import { removeFiles } from '../../state/fileActions';

type Rows = (files: InputFile[]) => ReactNode;

const MOST_FILES_UNFOLDED = 12;

const isOfProject = (file: InputFile): boolean => file.status === 'read' && file.project !== undefined;

/** A file with something to say stays in sight. */
const folderOf = (file: InputFile): string | undefined =>
  file.status === 'read' && file.warnings.length === 0
    ? (/^[./]*([^/]+)\//.exec(file.path)?.[1] ?? (file.project && 'Project'))
    : undefined;

function FolderRow({
  name,
  files,
  onRemove,
  rows,
}: {
  name: string;
  files: InputFile[];
  onRemove: () => void;
  rows: Rows;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div>
      <div className="flex items-start rounded-md hover:bg-hover">
        <button
          type="button"
          aria-expanded={isOpen}
          className="flex min-w-0 flex-1 gap-2 py-1.5 pl-2 text-left"
          onClick={() => setOpen(!isOpen)}
        >
          <FolderCode size={14} aria-hidden className="mt-0.5 shrink-0 text-good" />
          <span className="min-w-0">
            <code className="block text-sm wrap-anywhere">{name}</code>
            <span className="block text-xs text-muted">
              {files.some(isOfProject) ? 'Project' : 'Folder'} · {count(files.length, 'file')} read
            </span>
          </span>
        </button>
        <Button small look="quiet" icon={X} label={`Remove ${name}`} onClick={onRemove} />
      </div>
      {isOpen && <div className="ml-3 border-l">{rows(files)}</div>}
    </div>
  );
}

/** The hundreds of files of a project or an image take one row. */
export function FoldedFolders({ inputs, children: rows }: { inputs: InputFile[]; children: Rows }): ReactNode {
  const folders = groupBy(inputs, folderOf);
  const groups = groupBy(inputs, (file) => {
    const name = folderOf(file);
    return isOfProject(file) || (folders.get(name)?.length ?? 0) > MOST_FILES_UNFOLDED ? name : undefined;
  });
  const loose = groups.get(undefined) ?? [];
  const remove = (name: string, files: InputFile[]): void =>
    removeFiles([...files, ...loose.filter(({ path }) => path.startsWith(`${name}/`))].map(({ path }) => path));
  return (
    <>
      {[...groups].map(
        ([name, files]) =>
          name !== undefined && (
            <FolderRow key={name} name={name} files={files} rows={rows} onRemove={() => remove(name, files)} />
          ),
      )}
      {loose.length > 0 && rows(loose)}
    </>
  );
}
