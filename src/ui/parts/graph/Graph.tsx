import { Minus, Plus } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Evaluation } from '../../../workspace/results/assessor';
import { idOf } from '../../../workspace/results/subject';
import { Button } from '../../kit/Button';
import { download } from '../../kit/download';
import { useWidth } from '../../kit/useWidth';
import { useView } from '../../state/viewStore';
import { track } from '../../state/workspaceStore';
import type { Entry } from './usePicture';
import { Canvas } from './Canvas';
import { cardsOf } from './cards';
import { graphAsPng, graphAsSvg } from './exportGraph';
import { layOut } from './layout';
import { light } from './lighting';

const ZOOMS = [0.4, 0.6, 0.8, 1, 1.25, 1.5];
const HEADING_HEIGHT = 32;
const FIRST_ROWS = 40;

/** The page's own scrolling moves the graph, so that the wheel, the keyboard and touch all work as they do elsewhere. */
export function Graph({ entries, openings }: { entries: Entry[]; openings: Evaluation['openings'] }): ReactNode {
  const selection = useView((view) => view.selection);
  const [measure, width] = useWidth();
  const scroller = useRef<HTMLDivElement>(null);
  const [zoom, setZoom] = useState(1);
  const [showsAll, setShowsAll] = useState(false);
  const wanted =
    selection?.kind === 'permission' && entries.some(({ chains }) => chains.length > FIRST_ROWS)
      ? idOf(selection)
      : undefined;
  const cards = useMemo(
    () => cardsOf(entries, openings, showsAll ? Infinity : FIRST_ROWS, wanted),
    [entries, openings, showsAll, wanted],
  );
  const layout = useMemo(() => layOut(cards, Math.max(width, 300)), [cards, width]);
  const lit = useMemo(() => light(layout, selection), [layout, selection]);

  const selectedTop = layout.cards.find(({ card }) => selection && card.id === idOf(selection))?.y;
  useEffect(() => {
    const view = scroller.current;
    if (!view || selectedTop === undefined) return;
    const top = selectedTop * zoom;
    if (top < view.scrollTop || top > view.scrollTop + view.clientHeight - 2 * HEADING_HEIGHT)
      view.scrollTo({ top: top - view.clientHeight / 3 });
  }, [selectedTop, zoom]);

  const zoomBy = (steps: number): number | undefined => ZOOMS[ZOOMS.indexOf(zoom) + steps];
  return (
    <div role="group" aria-label="Permission graph" className="relative min-h-0 flex-1">
      <div ref={scroller} className="size-full overflow-auto lg:overflow-y-scroll">
        <div ref={measure} />
        <div className="mx-auto flex min-h-full flex-col" style={{ width: layout.width * zoom }}>
          <div aria-hidden className="sticky top-0 z-10 shrink-0 border-b bg-canvas" style={{ height: HEADING_HEIGHT }}>
            {layout.columns.map(({ title, x }) => (
              <span key={title} className="absolute top-2 eyebrow whitespace-nowrap" style={{ left: x * zoom }}>
                {zoom < 0.6 ? '' : title}
              </span>
            ))}
          </div>
          <div className="relative grow" style={{ minHeight: layout.height * zoom + 40 }}>
            {width > 0 && <Canvas lit={lit} zoom={zoom} />}
          </div>{' '}
          {cards.hidden > 0 && (
            <Button className="mx-auto mb-14" onClick={() => setShowsAll(true)}>
              Draw {cards.hidden} more, which lead to no gid
            </Button>
          )}{' '}
        </div>{' '}
      </div>{' '}
      <div className="absolute right-5 bottom-6 z-10 flex items-center rounded-lg border bg-panel shadow-card">
        <Button
          small
          look="quiet"
          icon={Minus}
          label="Zoom out"
          disabled={!zoomBy(-1)}
          onClick={() => setZoom(zoomBy(-1) ?? zoom)}
        />
        <span className="w-10 text-center text-xs text-muted tabular-nums">{zoom * 100}%</span>
        <Button
          small
          look="quiet"
          icon={Plus}
          label="Zoom in"
          disabled={!zoomBy(1)}
          onClick={() => setZoom(zoomBy(1) ?? zoom)}
        />
        <Button
          small
          look="quiet"
          aria-label="Save the graph as SVG"
          onClick={() => download('graph.svg', graphAsSvg(layout), 'image/svg+xml')}
        >
          SVG
        </Button>
        <Button
          small
          look="quiet"
          aria-label="Save the graph as PNG"
          onClick={() => void track(async () => download('graph.png', await graphAsPng(layout), 'image/png'))}
        >
          PNG
        </Button>
      </div>
    </div>
  );
}
