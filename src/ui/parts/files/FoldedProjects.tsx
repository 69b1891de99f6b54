import { FolderCode, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { groupBy } from '../../../base/collections';
import { count } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { Button } from '../../kit/Button';
import { removeFiles } from '../../state/fileActions';

type Rows = (files: InputFile[]) => ReactNode;

/** A file with something to say stays in sight. */
const projectOf = (file: InputFile): string | undefined =>
  file.status === 'read' && file.project && file.warnings.length === 0
    ? (/^[./]*([^/]+)\//.exec(file.path)?.[1] ?? 'Project')
    : undefined;

function ProjectRow({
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
            <span className="block text-xs text-muted">Project · {count(files.length, 'file')} read</span>
          </span>
        </button>
        <Button small look="quiet" icon={X} label={`Remove ${name}`} onClick={onRemove} />
      </div>
      {isOpen && <div className="ml-3 border-l">{rows(files)}</div>}
    </div>
  );
}

/** A project's hundreds of files take one row. */
export function FoldedProjects({ inputs, children: rows }: { inputs: InputFile[]; children: Rows }): ReactNode {
  const groups = groupBy(inputs, projectOf);
  const loose = groups.get(undefined) ?? [];
  const remove = (name: string, files: InputFile[]): void =>
    removeFiles([...files, ...loose.filter(({ path }) => path.startsWith(`${name}/`))].map(({ path }) => path));
  return (
    <>
      {[...groups].map(
        ([name, files]) =>
          name !== undefined && (
            <ProjectRow key={name} name={name} files={files} rows={rows} onRemove={() => remove(name, files)} />
          ),
      )}
      {loose.length > 0 && rows(loose)}
    </>
  );
}
