import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName } from '../../../base/source';
import { count } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { isOnlyCapture } from '../../../formats/intake/inputFile';
import { deviceClashIn } from '../../../workspace/inputs/devices';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';
import { removeFiles } from '../../state/fileActions';
import { go, select, showWhy, useView } from '../../state/viewStore';
import { FoldedFolders } from './FoldedFolders';

function summaryOf(file: InputFile): string {
  if (file.status !== 'read')
    return `Not read${file.problem.line === null || file.status === 'unrecognised' ? '' : `: a fault on line ${file.problem.line}`}`;
  const { content, label, warnings } = file;
  const size =
    content.kind === 'manifest'
      ? count(content.manifest.requests.length, 'request')
      : content.kind === 'packages-list'
        ? count(content.packages.length, 'package')
        : content.kind === 'files'
          ? content.entries.length === 0 && content.header
            ? count(content.header.macros.length, 'name')
            : count(content.entries.length, 'path')
          : content.kind === 'processes'
            ? String(content.processes.length)
            : content.kind === 'dump'
              ? [
                  content.record?.packages.length && count(content.record.packages.length, 'package'),
                  content.record?.appOps?.length && count(content.record.appOps.length, 'app-op'),
                  content.capture,
                ]
                  .filter(Boolean)
                  .join(' · ')
              : '';
  return [label, size, warnings.length > 0 && count(warnings.length, 'warning')].filter(Boolean).join(' · ');
}

export function FileList({ inputs }: { inputs: InputFile[] }): ReactNode {
  return <FoldedFolders inputs={inputs}>{(files) => <FileRows inputs={files} />}</FoldedFolders>;
}

function FileRows({ inputs }: { inputs: InputFile[] }): ReactNode {
  const selected = useView(({ selection }) => (selection?.kind === 'file' ? selection.name : null));
  const setAside = deviceClashIn(inputs)?.setAside ?? [];
  const failedFirst = inputs.toSorted((a, b) => Number(a.status === 'read') - Number(b.status === 'read'));
  return (
    <ShowMore items={failedFirst} first={6}>
      {(files) => (
        <ul>
          {files.map((file) => (
            <li
              key={file.path}
              className={classes(
                'flex items-start rounded-md',
                file.path === selected ? 'bg-accent-soft' : 'hover:bg-hover',
              )}
            >
              <button
                type="button"
                title={file.path}
                className="flex min-w-0 flex-1 gap-2 py-1.5 pl-2 text-left"
                onClick={() => {
                  if (isOnlyCapture(file)) return go('binder/capture');
                  select({ kind: 'file', name: file.path });
                  showWhy();
                }}
              >
                <StatusIcon
                  status={
                    file.status !== 'read'
                      ? 'error'
                      : file.warnings.length > 0 || setAside.includes(file)
                        ? 'warning'
                        : 'granted'
                  }
                  size={14}
                  className="mt-0.5"
                />
                <span className="min-w-0">
                  <code className="block text-sm wrap-anywhere">
                    <Breakable>{baseName(file.path)}</Breakable>
                  </code>
                  {file.path.includes('/') && (
                    <span className="block truncate text-xs text-muted">{file.path.replace(/[^/]*$/, '')}</span>
                  )}
                  <span className={classes('block text-xs', file.status === 'read' ? 'text-muted' : 'text-bad')}>
                    {setAside.includes(file) ? 'Not used: of another device' : summaryOf(file)}
                  </span>
                </span>
              </button>
              <Button
                small
                look="quiet"
                icon={X}
                label={`Remove ${file.path}`}
                onClick={() => removeFiles([file.path])}
              />
            </li>
          ))}
        </ul>
      )}
    </ShowMore>
  );
}
