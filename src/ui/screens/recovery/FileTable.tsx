import { FileIcon, Folder, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo } from 'react';
import { risksOf } from '../../../analysis/update/risks';
import { compareText } from '../../../base/collections';
import { baseName } from '../../../base/source';
import { revealInvisible } from '../../../base/words';
import { octal } from '../../../formats/device/fileEntry';
import { parentOf, type WrittenFile } from '../../../simulation/recovery/fileTree';
import { STATUS_LOOKS, StatusIcon } from '../../kit/Status';
import { VirtualTable } from '../../kit/VirtualTable';

type Row = [path: string, file: WrittenFile];

const byFolder = ([a]: Row, [b]: Row): number => compareText(a.replaceAll('/', '\0'), b.replaceAll('/', '\0'));

/** The files that the script has touched, as a tree. With `changed`, those are lit and the first is brought into view. */
export function FileTable({
  files,
  changed,
  asTree = true,
  className,
}: {
  files: Row[];
  changed?: Set<string>;
  asTree?: boolean;
  className: string;
}): ReactNode {
  const rows = useMemo(() => files.toSorted(byFolder), [files]);
  const known = useMemo(() => new Set(asTree ? files.map(([path]) => path) : []), [files, asTree]);
  function nameCell([path, { type, target }]: Row): ReactNode {
    const Icon = { file: FileIcon, directory: Folder, link: Link2 }[type];
    const isNested = known.has(parentOf(path)) && path !== '/';
    return (
      <span title={path} style={{ paddingLeft: isNested ? (path.split('/').length - 2) * 14 : 0 }}>
        <Icon size={13} aria-hidden className="mr-1.5 inline text-muted" />
        <code>{revealInvisible(isNested ? baseName(path) : path)}</code>
        {target && <code className="text-muted"> → {revealInvisible(target)}</code>}
      </span>
    );
  }
  function modeCell([path, file]: Row): ReactNode {
    const [risk] = risksOf(path, file);
    return (
      <code title={risk && `It ${risk.text}.`} className={risk && STATUS_LOOKS[risk.severity].text}>
        {file.mode !== null && octal(file.mode)}
        {risk && (
          <>
            {' '}
            <StatusIcon status={risk.severity} size={13} className="inline" />{' '}
            <span className="font-sans">{risk.code.replace(/-?file-?|world-/, '')}</span>
          </>
        )}
      </code>
    );
  }
  return (
    <VirtualTable
      label="Files"
      className={className}
      rows={rows}
      isChosen={([path]) => changed?.has(path) ?? false}
      reveal={rows.findIndex(([path]) => changed?.has(path))}
      columns={[
        { title: 'Path', width: 'minmax(9rem, 1fr)', cell: nameCell },
        {
          title: 'Owner',
          width: '4.6rem',
          cell: ([, { uid, gid }]) =>
            uid === null && gid === null ? (
              <span className="text-muted">as it was</span>
            ) : (
              <code>
                {uid ?? '?'}:{gid ?? '?'}
              </code>
            ),
        },
        { title: 'Mode', width: '7.6rem', cell: modeCell },
      ]}
    />
  );
}
