import { useMemo, type ReactNode } from 'react';
import type { Change } from '../../../analysis/review/change';
import { baseName, type Source } from '../../../base/source';
import type { InputFile, ReadFile } from '../../../formats/intake/inputFile';
import { namesakeOf } from '../../../workspace/review/namesakes';
import { twinOf } from '../../../workspace/review/twinOf';
import { SourcePane } from '../../kit/SourcePane';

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
interface Pane {
  label: string;
  source: Source;
  text: string;
}

const LABELS = { before: 'Before', after: 'After' };
const LONE_LABELS = { before: 'Removed', after: 'Added' };

function paneAt(source: Source | undefined, side: Change['side'], sides: Sides): Pane[] {
  const text = sides[side].find(({ path }) => path === source?.file)?.text;
  return source && text !== undefined ? [{ label: LABELS[side], source, text }] : [];
}

/** Before, then after. What is lost to a raised target has no line of its own that changed, so the target's is shown. */
function panesOf({ source, side, kind, package: owner, cause }: Change, sides: Sides): Pane[] {
  const ofCause = [...paneAt(cause?.oldSource, 'before', sides), ...paneAt(cause?.source, 'after', sides)];
  const own = sides[side].find((file): file is ReadFile => file.status === 'read' && file.path === source?.file);
  const isOfCause = side === 'before' || kind === 'permission-lost' || kind === 'permission-declared' || !own;
  if (ofCause.length === 2 && isOfCause) return ofCause;
  if (!source || !own) return [];
  const pane = { label: LABELS[side], source, text: own.text };
  const otherSide = side === 'after' ? 'before' : 'after';
  const other = counterpartOf(own, sides[otherSide], owner);
  if (other?.text === own.text) return [{ ...pane, label: 'Unchanged' }];
  const twin = other && twinOf(own.text, source.line, other.text);
  if (twin === 'absent') return [{ ...pane, label: LONE_LABELS[side] }];
  if (!other || !twin) return [pane];
  const panes = [pane, { label: LABELS[otherSide], source: { file: other.path, ...twin }, text: other.text }];
  return side === 'after' ? panes.toReversed() : panes;
}

/** The lines that the change is about: in both versions, or in the one that has them. */
export function SourcePair({ change, sides }: { change: Change; sides: Sides }): ReactNode {
  const panes = useMemo(() => panesOf(change, sides), [change, sides]);
  if (panes.length === 0) return null;
  return (
    <div className="grid auto-cols-fr border-t md:grid-flow-col lg:min-h-0 lg:flex-1 lg:grid-rows-1">
      {panes.map((pane) => (
        <SourcePane key={pane.label} {...pane} className="min-h-0 min-w-0 max-lg:h-64 md:not-last:border-r" />
      ))}
    </div>
  );
}
