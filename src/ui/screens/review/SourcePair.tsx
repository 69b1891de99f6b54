import type { ReactNode } from 'react';
import type { Change } from '../../../analysis/review/change';
import { baseName, lineFinder, type Source } from '../../../base/source';
import type { InputFile, ReadFile } from '../../../formats/intake/inputFile';
import { namesakeOf } from '../../../workspace/review/namesakes';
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
    namesakeOf(file.path, alike) ??
    alike.find(isOwners) ??
    alike.find(({ path }) => baseName(path) === baseName(file.path)) ??
    (alike.length === 1 ? alike[0] : undefined)
  );
}

type Sides = Record<Change['side'], InputFile[]>;
type Pane = { source: Source; text: string } | undefined;

function paneAt(source: Source | undefined, files: InputFile[]): Pane {
  const text = files.find(({ path }) => path === source?.file)?.text;
  return source && text !== undefined ? { source, text } : undefined;
}

/** Before, then after. What is lost to a raised target has no line of its own that changed, so the target's is shown. */
function panesOf({ source, side, kind, name, package: owner, cause }: Change, sides: Sides): Pane[] {
  const ofCause = [paneAt(cause?.oldSource, sides.before), paneAt(cause?.source, sides.after)];
  const own = sides[side].find((file): file is ReadFile => file.status === 'read' && file.path === source?.file);
  if (ofCause.every(Boolean) && (side === 'before' || kind === 'permission-lost' || !own)) return ofCause;
  if (!source || !own) return [];
  const other = counterpartOf(own, sides[side === 'after' ? 'before' : 'after'], owner);
  const at = other && other.content.kind !== 'dump' ? other.text.indexOf(`"${name}"`) : -1;
  const place =
    other &&
    (at < 0
      ? { file: other.path, line: source.line, endLine: 0 }
      : { file: other.path, line: lineFinder(other.text)(at) });
  const panes = [{ source, text: own.text }, place && { source: place, text: other.text }];
  return side === 'after' ? panes.toReversed() : panes;
}

/** The two versions side by side, each at the line that the change is about, if it has one. */
export function SourcePair({ change, sides }: { change: Change; sides: Sides }): ReactNode {
  const panes = panesOf(change, sides);
  if (panes.length === 0) return null;
  return (
    <div className="grid shrink-0 border-t md:grid-cols-2 lg:h-[32%] lg:grid-rows-1">
      {panes.map((pane, index) =>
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
