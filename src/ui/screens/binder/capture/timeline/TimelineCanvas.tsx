import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import type { KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { useEffect, useRef } from 'react';
import { callLabel } from '../../../../../analysis/capture/naming/callName';
import { callAt, durationOf } from '../../../../../analysis/capture/trace/traceCalls';
import { formatDuration } from '../../../../../base/words';
import { Button } from '../../../../kit/Button';
import { TOP } from './laneLayout';
import type { Scene } from './paintTimeline';
import { TimelineCamera } from './timelineCamera';

interface Props {
  scene: Scene;
  /** The stretch of time to bring into view, whenever it is another. */
  stretch: [from: number, to: number];
  onChoose: (row: number) => void;
  onNeighbour: (way: number) => void;
}

const LEGEND = [
  ['bg-queued', 'queued'],
  ['bg-accent', 'waits for the reply'],
  ['bg-good', 'serves'],
];

export function TimelineCanvas({ scene, stretch, onChoose, onNeighbour }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const camera = useRef<TimelineCamera>(undefined);
  const { table, layout, names } = scene;
  useEffect(() => {
    if (!scroller.current || !canvas.current) return undefined;
    const made = (camera.current = new TimelineCamera(scroller.current, canvas.current, table.end));
    return () => made.dispose();
  }, [table.end]);
  useEffect(() => camera.current?.setScene(scene), [scene]);
  useEffect(() => {
    camera.current?.show(...stretch);
    scroller.current?.scrollTo(0, layout.start);
  }, [stretch, layout.start]);

  function click({ nativeEvent: { offsetX, offsetY } }: MouseEvent): void {
    const row = camera.current?.callAt(offsetX, offsetY);
    if (row === undefined) camera.current?.jumpTo(offsetX, offsetY);
    else onChoose(row);
  }
  function hover({ nativeEvent: { offsetX, offsetY }, currentTarget }: MouseEvent<HTMLElement>): void {
    const row = camera.current?.callAt(offsetX, offsetY);
    const call = row === undefined ? undefined : callAt(table, row);
    const took = call && durationOf(call);
    currentTarget.style.cursor = call ? 'pointer' : 'grab';
    currentTarget.title = call
      ? `${callLabel(call.name, call.code)}${took ? `, ${formatDuration(took)}` : ''}\n${names.process(call.fromPid)} → ${names.process(call.toPid)}`
      : '';
  }
  function step(event: KeyboardEvent): void {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    event.preventDefault();
    onNeighbour(event.key === 'ArrowLeft' ? -1 : 1);
  }

  return (
    <>
      <div className="relative min-h-48 flex-1 max-lg:h-80 max-lg:flex-none">
        <div
          ref={scroller}
          role="group"
          aria-label="Timeline. W and S zoom, A and D move, and the left and right arrows choose a call."
          tabIndex={0}
          className="absolute inset-0 overflow-x-hidden overflow-y-scroll bg-panel -outline-offset-2"
          onKeyDown={step}
        >
          <div style={{ height: TOP + layout.height + 8, minHeight: `calc(100% + ${layout.start}px)` }}>
            <canvas
              ref={canvas}
              aria-hidden
              className="sticky top-0 block touch-none"
              onClick={click}
              onMouseMove={hover}
            />
          </div>
        </div>
      </div>
      <div className="flex shrink-0 flex-wrap items-center gap-x-3 border-t bg-panel py-0.5 pr-2 pl-4 text-sm text-muted">
        {LEGEND.map(([colour, words]) => (
          <span key={words} className="flex items-center gap-1.5">
            <span className={`size-2.5 rounded-xs ${colour}`} />
            {words}
          </span>
        ))}
        <span className="ml-auto flex items-center">
          <span className="mr-2 max-md:hidden">
            <kbd className="font-semibold">W S</kbd> zoom · <kbd className="font-semibold">A D</kbd> move
          </span>
          <Button small look="quiet" icon={ZoomIn} label="Zoom in" onClick={() => camera.current?.zoomBy(2)} />
          <Button small look="quiet" icon={ZoomOut} label="Zoom out" onClick={() => camera.current?.zoomBy(0.5)} />
          <Button
            small
            look="quiet"
            icon={Maximize2}
            label="Show the whole trace"
            onClick={() => camera.current?.showAll()}
          />
        </span>
      </div>
    </>
  );
}
