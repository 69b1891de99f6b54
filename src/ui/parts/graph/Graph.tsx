import { Minus, Plus } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Evaluation } from '../../../workspace/results/assessor';
import { Button } from '../../kit/Button';
import { useSize } from '../../kit/useSize';
import { select, useView } from '../../state/viewStore';
import { track } from '../../state/workspaceStore';
import { followArrow } from './arrowKeys';
import { passesThrough, type BandName, type Entry } from './chains';
import { fit } from './fit';
import { layOut, type Layout } from './layout';
import { lightingOf } from './lighting';
import { BandContent, BandGround, Cards, Links } from './parts';

const ZOOMS = [0.4, 0.6, 0.8, 1, 1.25, 1.5];
const HEADING_HEIGHT = 24;
// On a phone the page scrolls, and not the graph, which may be about two screens long.
const PHONE_HEIGHT = 1200;
const UNTOUCHED: Partial<Record<BandName, boolean>> = {};

interface Props {
  entries: Entry[];
  openings: Evaluation['openings'];
  /** Nothing is folded to fit the window, as after a search. */
  opensAll?: boolean;
  /** Stands in the bottom bar, beside the graph's own controls. */
  footer?: ReactNode;
}

/** The page's own scrolling moves the graph, so that the wheel, the keyboard and touch all work as they do elsewhere. */
export function Graph({ entries, openings, opensAll, footer }: Props): ReactNode {
  const selection = useView((view) => view.selection);
  const [measure, size] = useSize();
  const canvas = useRef<HTMLDivElement>(null);
  const [zoom, setZoom] = useState(1);
  // What the user has opened or folded holds until other apps are drawn, or a search begins or ends.
  const scene = [opensAll, ...entries.map(({ account }) => account.name)].join();
  const [choice, setChoice] = useState({ scene, bands: UNTOUCHED });
  const toggled = choice.scene === scene ? choice.bands : UNTOUCHED;
  const width = Math.max(size.width / zoom, 340);
  const room = matchMedia('(min-width: 1024px)').matches ? (size.height - HEADING_HEIGHT) / zoom : PHONE_HEIGHT;
  const height = opensAll ? Infinity : room;
  const { plan, open } = useMemo(() => fit(entries, openings, width, height), [entries, openings, width, height]);
  const wanted = selection?.kind === 'permission' ? selection : null;
  const layout = useMemo(
    () =>
      layOut(
        plan,
        (frame, { name }) =>
          frame.staysOpen ||
          (toggled[name] ?? open.has(frame)) ||
          (wanted !== null && frame.rows.some(({ chains }) => chains.some((chain) => passesThrough(chain, wanted)))),
      ),
    [plan, open, toggled, wanted],
  );
  const lighting = useMemo(() => lightingOf(layout, selection), [layout, selection]);
  const isMeasured = size.width > 0;
  useEffect(() => {
    if (matchMedia('(min-width: 1024px)').matches)
      canvas.current?.querySelector('[aria-pressed=true]')?.scrollIntoView({ block: 'nearest' });
  }, [selection, isMeasured]);

  return (
    <div role="group" aria-label="Permission graph" className="flex min-h-0 flex-1 flex-col">
      <div ref={measure} className="min-h-0 flex-1 overflow-auto [scrollbar-gutter:stable] max-lg:basis-auto">
        <div aria-hidden className="sticky top-0 z-10 bg-canvas" style={{ height: HEADING_HEIGHT }}>
          {(zoom < 0.6 || !isMeasured ? [] : layout.headings).map(({ title, x }) => (
            <span key={title} className="absolute top-2 eyebrow whitespace-nowrap" style={{ left: x * zoom }}>
              {title}
            </span>
          ))}
        </div>
        {isMeasured && (
          <div className="overflow-clip" style={{ width: layout.width * zoom, height: layout.height * zoom }}>
            <div
              ref={canvas}
              className="relative origin-top-left"
              style={{ width: layout.width, height: layout.height, scale: zoom }}
              onKeyDown={(event) => (event.key === 'Escape' ? select(null) : followArrow(event))}
              onClick={({ target }) => target instanceof Element && !target.closest('button') && select(null)}
            >
              {layout.bands.map((placed) => (
                <BandGround key={placed.band.name} placed={placed} />
              ))}
              <Links links={layout.links} lighting={lighting} />
              <Cards cards={[...layout.apps, ...layout.users]} lighting={lighting} />
              {layout.bands.map((placed) => (
                <BandContent
                  key={placed.band.name}
                  placed={placed}
                  lighting={lighting}
                  onToggle={(isOpen) => setChoice({ scene, bands: { ...toggled, [placed.band.name]: isOpen } })}
                />
              ))}
            </div>
          </div>
        )}
      </div>
      <div className="flex shrink-0 items-center justify-end border-t bg-panel pr-2 max-sm:flex-wrap">
        <div className="min-w-0 flex-1 empty:hidden max-sm:basis-full">{footer}</div>
        <Controls layout={layout} zoom={zoom} onZoom={setZoom} />
      </div>
    </div>
  );
}

function Controls({
  layout,
  zoom,
  onZoom,
}: {
  layout: Layout;
  zoom: number;
  onZoom: (zoom: number) => void;
}): ReactNode {
  const zoomButton = (steps: number): ReactNode => {
    const next = ZOOMS[ZOOMS.indexOf(zoom) + steps];
    const [icon, label] = steps < 0 ? [Minus, 'Zoom out'] : [Plus, 'Zoom in'];
    return (
      <Button small look="quiet" icon={icon} label={label} disabled={!next} onClick={() => onZoom(next ?? zoom)} />
    );
  };
  return (
    <div className="flex shrink-0 items-center py-0.5">
      {zoomButton(-1)}
      <span className="w-9 text-center text-xs text-muted tabular-nums">{zoom * 100}%</span>
      {zoomButton(1)}
      {(['SVG', 'PNG'] as const).map((format) => (
        <Button
          key={format}
          small
          look="quiet"
          aria-label={`Save the graph as ${format}`}
          onClick={() => void track(async () => (await import('./exportGraph')).saveGraph(layout, format))}
        >
          {format}
        </Button>
      ))}
    </div>
  );
}
