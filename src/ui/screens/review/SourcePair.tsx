import type { ReactNode } from 'react';
import type { Change } from '../../../analysis/review/change';
import { baseName, lineFinder } from '../../../base/source';
import type { InputFile, ReadFile } from '../../../formats/intake/inputFile';
import { SourcePane } from '../../kit/SourcePane';
import { classes } from '../../kit/classes';

/** The other side's version of a file: the one at its path, else with its package, else with its name, else of its kind. */
function counterpartOf(file: ReadFile, others: InputFile[], owner: string | null): ReadFile | undefined {
  const alike = others.filter(
    (other): other is ReadFile => other.status === 'read' && other.content.kind === file.content.kind,
  );
  const isOwners = ({ content }: ReadFile): boolean =>
    content.kind === 'manifest' && content.manifest.packageName === owner;
  return (
    alike.find(({ path }) => path === file.path) ??
    alike.find(isOwners) ??
    alike.find(({ path }) => baseName(path) === baseName(file.path)) ??
    (alike.length === 1 ? alike[0] : undefined)
  );
}

/** The two versions side by side, each at the line that the change is about, if it has one. */
export function SourcePair({
  change: { source, side, name, package: owner },
  sides,
}: {
  change: Change;
  sides: Record<Change['side'], InputFile[]>;
}): ReactNode {
  const own = sides[side].find((file): file is ReadFile => file.status === 'read' && file.path === source?.file);
  if (!source || !own) return null;
  const other = counterpartOf(own, sides[side === 'after' ? 'before' : 'after'], owner);
  const at =
    other?.content.kind === 'manifest' || other?.content.kind === 'system-config'
      ? other.text.indexOf(`"${name}"`)
      : -1;
  const place =
    other &&
    (at < 0
      ? { file: other.path, line: source.line, endLine: 0 }
      : { file: other.path, line: lineFinder(other.text)(at) });
  const panes = [{ source, text: own.text }, place && { source: place, text: other.text }];
  return (
    <div className="grid shrink-0 border-t md:grid-cols-2 lg:h-[38%] lg:grid-rows-1">
      {(side === 'after' ? panes.toReversed() : panes).map((pane, index) =>
        pane ? (
          <SourcePane
            key={index}
            {...pane}
            label={index === 0 ? 'Before' : 'After'}
            className={classes('min-h-0 min-w-0 max-lg:h-64', index === 0 && 'md:border-r')}
          />
        ) : (
          <p key={index} className="bg-sunken p-4 text-muted md:first:border-r">
            The {index === 0 ? 'old' : 'new'} side has no such file.
          </p>
        ),
      )}
    </div>
  );
}
