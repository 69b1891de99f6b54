import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import { visitSpans } from '../../../../../analysis/capture/trace/lanes';
import { isTyping } from '../../../../kit/isTyping';
import { HEADING, STRIP, TOP } from './laneLayout';
import { COLOUR_NAMES, paintTimeline, type Colours, type Scene, type Viewport } from './paintTimeline';

const NARROWEST_NS = 2000;
const MARGIN = 0.02;
const NEAR_PIXELS = 4;
// What a key does in one frame of sixty a second. By place on the keyboard, as in Perfetto.
const KEYS: Record<string, { zoom: number; pan: number } | undefined> = {
  KeyW: { zoom: 1.08, pan: 0 },
  KeyS: { zoom: 1 / 1.08, pan: 0 },
  KeyA: { zoom: 1, pan: 16 },
  KeyD: { zoom: 1, pan: -16 },
};
const TAP_FRAMES = 5;

/** Owns the canvas: what part of the trace is in view, and when to paint it. React is not told of a move, so none costs a render. */
export class TimelineCamera {
  private scene: Scene | undefined;
  private readonly view: Viewport = { width: 0, height: 0, gutter: 0, from: 0, to: 1, scrollTop: 0 };
  private readonly behaviour = zoom<HTMLCanvasElement, unknown>();
  private readonly surface: Selection<HTMLCanvasElement, unknown, null, undefined>;
  private readonly listening = new AbortController();
  private readonly observers: { disconnect: () => void }[];
  private readonly held = new Set<string>();
  private colours: Colours | undefined;
  private last: ZoomTransform = zoomIdentity;
  private pointerX: number | undefined;
  private frame = 0;
  private frameTime = 0;

  constructor(
    private readonly scroller: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly length: number,
  ) {
    this.surface = select(canvas);
    this.behaviour
      .scaleExtent([1, Math.max(1, length / NARROWEST_NS)])
      .clickDistance(4)
      // The wheel alone scrolls the lanes. A pinch on a touchpad comes as the wheel with Ctrl.
      .filter((event: WheelEvent) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button))
      .wheelDelta(({ deltaY }: WheelEvent) => -Math.max(-40, Math.min(40, deltaY)) / 80)
      .on('zoom', (event: D3ZoomEvent<HTMLCanvasElement, unknown>) => this.follow(event));
    this.surface.call(this.behaviour).on('dblclick.zoom', null);
    const { signal } = this.listening;
    const restyle = (): void => {
      this.colours = undefined;
      this.askFrame();
    };
    scroller.addEventListener('scroll', () => this.askFrame(), { signal });
    canvas.addEventListener('wheel', ({ deltaX }) => deltaX && this.panBy(-deltaX), { signal, passive: true });
    canvas.addEventListener('pointermove', ({ offsetX }) => (this.pointerX = offsetX), { signal });
    canvas.addEventListener('pointerleave', () => (this.pointerX = undefined), { signal });
    addEventListener('keydown', (event) => this.press(event), { signal });
    addEventListener('keyup', ({ code }) => this.held.delete(code), { signal });
    addEventListener('blur', () => this.held.clear(), { signal });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', restyle, { signal });
    document.fonts.addEventListener('loadingdone', restyle, { signal });
    const [sizes, themes] = [new ResizeObserver(() => this.resize()), new MutationObserver(restyle)];
    sizes.observe(scroller);
    themes.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    this.observers = [sizes, themes];
    this.resize();
    this.showAll();
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.listening.abort();
    this.surface.on('.zoom', null);
    for (const observer of this.observers) observer.disconnect();
  }

  setScene(scene: Scene): void {
    this.scene = scene;
    this.askFrame();
  }

  private get whole(): [from: number, span: number] {
    return [-this.length * MARGIN, Math.max(1, this.length * (1 + 2 * MARGIN))];
  }

  show(from: number, to: number): void {
    const { gutter, width } = this.view;
    const [start, span] = this.whole;
    this.behaviour.scaleTo(this.surface, span / Math.max(1, to - from));
    this.behaviour.translateTo(this.surface, gutter + (((from + to) / 2 - start) / span) * (width - gutter), 0);
  }

  showAll(): void {
    const [start, span] = this.whole;
    this.show(start, start + span);
  }

  /** About the pointer, or else the replay's place if that is in view. */
  zoomBy(factor: number): void {
    const { gutter, width, from, to } = this.view;
    const share = ((this.scene?.playhead ?? NaN) - from) / (to - from);
    const x = this.pointerX ?? gutter + (share > 0 && share < 1 ? share : 0.5) * (width - gutter);
    this.behaviour.scaleBy(this.surface, factor, [Math.max(gutter, x), 0]);
  }

  /** The call at a point of the canvas, the innermost if they nest. */
  callAt(x: number, y: number): number | undefined {
    const { gutter, width, from, to } = this.view;
    const track =
      x < gutter || y < TOP + HEADING ? undefined : this.scene?.layout.trackAt(y - TOP + this.scroller.scrollTop);
    const perPixel = (to - from) / (width - gutter);
    const time = from + (x - gutter) * perPixel;
    let found: number | undefined;
    for (const slack of track ? [NEAR_PIXELS * perPixel, 0] : [])
      if (track) visitSpans(track, time - slack, time + slack, perPixel, (at) => (found = track.rows[at]));
    return found;
  }

  /** A click on the strip of the whole trace brings that time into view. */
  jumpTo(x: number, y: number): void {
    const { gutter, width, from, to } = this.view;
    const middle = ((x - gutter) / (width - gutter)) * this.length;
    if (y < STRIP && x >= gutter) this.show(middle - (to - from) / 2, middle + (to - from) / 2);
  }

  private panBy(pixels: number): void {
    this.behaviour.translateBy(this.surface, pixels / this.last.k, 0);
  }

  private press(event: KeyboardEvent): void {
    const { code, ctrlKey, metaKey, altKey, target } = event;
    const isElsewhere = isTyping(event) || (target instanceof Element && target.closest('select, dialog'));
    if (!KEYS[code] || ctrlKey || metaKey || altKey || isElsewhere || this.held.has(code)) return;
    this.held.add(code);
    this.move(TAP_FRAMES, [code]);
    this.frameTime = performance.now() + (TAP_FRAMES * 1000) / 60;
  }

  private move(frames: number, codes: Iterable<string>): void {
    for (const code of codes) {
      const { zoom: factor = 1, pan = 0 } = KEYS[code] ?? {};
      if (pan) this.panBy(pan * frames);
      else this.zoomBy(factor ** frames);
    }
  }

  private follow({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>): void {
    const { view } = this;
    const [start, span] = this.whole;
    const timeAt = (x: number): number =>
      start + ((transform.invertX(x) - view.gutter) / (view.width - view.gutter)) * span;
    if (sourceEvent && transform.k === this.last.k) this.scroller.scrollTop -= transform.y - this.last.y;
    [view.from, view.to, this.last] = [timeAt(view.gutter), timeAt(view.width), transform];
    this.askFrame();
  }

  private resize(): void {
    const { view, canvas, scroller } = this;
    const { from, to } = view;
    [view.width, view.height] = [Math.max(200, scroller.clientWidth), scroller.clientHeight];
    view.gutter = view.width < 600 ? 112 : 184;
    [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
    [canvas.style.width, canvas.style.height] = [`${view.width}px`, `${view.height}px`];
    this.behaviour
      .extent([
        [view.gutter, 0],
        [view.width, view.height],
      ])
      .translateExtent([
        [view.gutter, -Infinity],
        [view.width, Infinity],
      ]);
    this.show(from, to);
    this.paint();
  }

  private askFrame(): void {
    this.frame ||= requestAnimationFrame((now) => {
      if (now > this.frameTime) this.move(Math.min(4, ((now - this.frameTime) * 60) / 1000), this.held);
      this.frameTime = Math.max(now, this.frameTime);
      this.frame = 0;
      this.paint();
      if (this.held.size > 0) this.askFrame();
    });
  }

  private readColours(): Colours {
    const { style } = this.canvas;
    return Object.fromEntries(
      COLOUR_NAMES.map((name) => {
        style.color = `var(--color-${name})`;
        return [name, getComputedStyle(this.canvas).color];
      }),
    ) as Colours;
  }

  private paint(): void {
    const { canvas, view, scene } = this;
    const pen = canvas.getContext('2d', { alpha: false });
    if (!pen || !scene) return;
    view.scrollTop = this.scroller.scrollTop;
    const ratio = canvas.width / view.width;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    paintTimeline(pen, scene, view, (this.colours ??= this.readColours()));
    canvas.dataset.span = `${Math.round(view.from)} ${Math.round(view.to)}`;
  }
}
