import { callLabel, codeText } from '../../../../../analysis/capture/naming/callName';
import { spanEnd, visitSpans, type Track } from '../../../../../analysis/capture/trace/lanes';
import type { CallTable } from '../../../../../analysis/capture/trace/traceCalls';
import { elide } from '../../../../kit/wrapIdentifier';
import { MONO, SANS } from '../../drawing/paint';
import type { Names } from '../names';
import { HEADING, STRIP, TOP, TRACK, type LaneLayout } from './laneLayout';
import { timeTicks } from './timeTicks';

export const COLOUR_NAMES = [
  'panel',
  'sunken',
  'line',
  'edge',
  'ink',
  'muted',
  'accent',
  'accent-soft',
  'good',
  'queued',
] as const;
export type Colours = Record<(typeof COLOUR_NAMES)[number], string>;

export interface Scene {
  table: CallTable;
  layout: LaneLayout;
  names: Names;
  activity: number[];
  /** The chosen call, and then the one that the replay is at. */
  chosen: number[];
  /** Where the replay stands, in nanoseconds. */
  playhead?: number;
}

export interface Viewport {
  width: number;
  height: number;
  /** The room for the names of the lanes. */
  gutter: number;
  from: number;
  to: number;
  scrollTop: number;
}

const CELL = 6.6;
const MOST_ARROWS = 60;
const BAR = TRACK - 4;

class Painter {
  private readonly perPixel: number;
  private readonly inView: number[] = [];

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly scene: Scene,
    private readonly view: Viewport,
    private readonly colours: Colours,
  ) {
    this.perPixel = (view.to - view.from) / (view.width - view.gutter);
  }

  /** Kept near the canvas, which draws nothing at millions of pixels. */
  private xOf(time: number): number {
    const { gutter, from, width } = this.view;
    return Math.max(gutter - 40, Math.min(width + 40, gutter + (time - from) / this.perPixel));
  }

  private fill(colour: keyof Colours, x: number, y: number, width: number, height: number): void {
    this.pen.fillStyle = this.colours[colour];
    this.pen.fillRect(x, y, width, height);
  }

  private write(colour: keyof Colours, text: string, x: number, y: number, font = `11px ${MONO}`): void {
    this.pen.font = font;
    this.pen.fillStyle = this.colours[colour];
    this.pen.fillText(text, x, y);
  }

  paint(): void {
    const { pen, scene } = this;
    const { width, height, gutter, from, to, scrollTop } = this.view;
    const ticks = timeTicks(from, to, (width - gutter) / 120);
    const bands = scene.layout.bands
      .filter(({ y, height: size }) => y + size > scrollTop && y < scrollTop + height)
      .map((band) => ({ ...band, y: band.y + TOP - scrollTop }));
    pen.textBaseline = 'middle';
    this.fill('panel', 0, 0, width, height);
    for (const { time } of ticks) this.fill('line', Math.round(this.xOf(time)), TOP, 1, height);
    for (const band of bands) {
      if (band.kind === 'process') this.fill('sunken', 0, band.y, width, band.height);
      else band.lane.tracks.forEach((track, place) => this.paintTrack(track, band.y + 3 + place * TRACK));
    }
    this.paintChoice();
    // The heading of the topmost lanes stays in view.
    const heading = scene.layout.bands.findLast(({ kind, y }) => kind === 'process' && y <= scrollTop + HEADING / 2);
    if (heading && heading.y < scrollTop) {
      this.fill('sunken', 0, TOP, width, HEADING);
      bands.push({ ...heading, y: TOP });
    }
    for (const band of bands) {
      const isProcess = band.kind === 'process';
      this.fill(isProcess ? 'sunken' : 'panel', 0, band.y, gutter, band.height);
      if (isProcess) {
        const title = elide(scene.names.title(band.pid), Math.floor((width - 24) / 7.2));
        // An arrow passes behind the name.
        this.fill('sunken', 0, band.y, title.length * 7.2 + 18, band.height);
        this.write('ink', title, 12, band.y + band.height / 2 + 1, `600 12px ${MONO}`);
        continue;
      }
      this.fill('line', gutter - 1, band.y, 1, band.height);
      const [isNarrow, name] = [gutter < 150, scene.names.thread(band.lane.tid)];
      const indent = isNarrow ? 6 : 22;
      const label = elide(isNarrow ? name.replace(/^\d+ /, '') : name, Math.floor((gutter - indent - 4) / CELL));
      this.write('muted', label, indent, band.y + band.height / 2);
    }
    this.paintTop(ticks);
  }

  private paintTrack(track: Track, y: number): void {
    const { table } = this.scene;
    const { rows, starts, ends, isServing } = track;
    // Spans too thin to tell apart are joined into runs, which are far cheaper to fill.
    let [runStart, runEnd, runColour]: [number, number, keyof Colours] = [0, 0, 'edge'];
    const endRun = (): void => {
      if (runEnd > runStart) this.fill(runColour, runStart, y, runEnd - runStart, BAR);
      runStart = runEnd = 0;
    };
    visitSpans(track, this.view.from, this.view.to, this.perPixel, (at) => {
      const row = rows[at] as number;
      const left = this.xOf(starts[at] as number);
      const right = this.xOf(ends[at] as number);
      const colour = table.isPoll[row] ? 'edge' : isServing ? 'good' : 'accent';
      if (this.inView.length <= 2 * MOST_ARROWS) this.inView.push(row);
      if (right - left < 4) {
        if (left > runEnd || colour !== runColour) {
          endRun();
          [runStart, runColour] = [Math.floor(left), colour];
        }
        runEnd = Math.max(runEnd, Math.floor(left) + 2, Math.round(right));
        return;
      }
      endRun();
      this.fill(colour, left, y, right - left - 0.5, BAR);
      const taken = isServing || table.isPoll[row] ? NaN : this.xOf(table.received[row] as number);
      if (taken > left) this.fill('queued', left, y, taken - left, BAR);
      const start = Math.max(left, taken || 0, this.view.gutter) + 5;
      const cells = Math.floor((Math.min(right, this.view.width) - start - 3) / CELL);
      if (cells < 6) return;
      const [name, code] = [table.names[table.name[row] as number], (table.code[row] as number) >>> 0];
      const whole = table.isPoll[row] ? 'HAL poll' : callLabel(name, code);
      const label = whole.length > cells && !name?.method && !table.isPoll[row] ? codeText(code) : whole;
      this.write(table.isPoll[row] ? 'ink' : 'panel', elide(label, cells), start, y + BAR / 2 + 0.5);
    });
    endRun();
  }

  private topOf(row: number, isServing: boolean): number | undefined {
    const { table, layout } = this.scene;
    const y = layout.yOf((isServing ? table.toTid[row] : table.fromTid[row]) as number, isServing);
    return y === undefined ? undefined : y + 2 + TOP - this.view.scrollTop;
  }

  private paintArrow(colour: keyof Colours, start: number, fromTop: number, end: number, toTop: number): void {
    const { pen } = this;
    if (Number.isNaN(start + end)) return;
    const way = toTop > fromTop ? 1 : -1;
    const [x0, y0, x1, y1] = [
      this.xOf(start),
      fromTop + (way > 0 ? BAR : 0),
      this.xOf(end),
      toTop + (way > 0 ? 0 : BAR),
    ];
    const bend = way * Math.max(12, Math.abs(y1 - y0) / 2);
    pen.strokeStyle = pen.fillStyle = this.colours[colour];
    pen.beginPath();
    pen.moveTo(x0, y0);
    pen.bezierCurveTo(x0, y0 + bend, x1, y1 - bend, x1, y1 - way * 5);
    pen.stroke();
    pen.beginPath();
    pen.moveTo(x1, y1);
    pen.lineTo(x1 - 3.5, y1 - way * 7);
    pen.lineTo(x1 + 3.5, y1 - way * 7);
    pen.fill();
  }

  private paintFlow(row: number, colour: keyof Colours, hasReply: boolean): void {
    const { sent, received, replied, ended } = this.scene.table;
    const [caller, server] = [this.topOf(row, false), this.topOf(row, true)];
    if (caller === undefined || server === undefined) return;
    this.paintArrow(colour, sent[row] as number, caller, received[row] as number, server);
    this.pen.setLineDash([4, 3]);
    if (hasReply) this.paintArrow(colour, replied[row] as number, server, ended[row] as number, caller);
    this.pen.setLineDash([]);
  }

  private paintChoice(): void {
    const { pen } = this;
    const { table, chosen, playhead } = this.scene;
    const others = new Set(this.inView);
    const isShown = (top = -1): boolean => top >= TOP && top < this.view.height;
    pen.lineWidth = 1;
    if (others.size <= MOST_ARROWS)
      for (const row of others)
        if (!chosen.includes(row) && isShown(this.topOf(row, false)) && isShown(this.topOf(row, true)))
          this.paintFlow(row, 'edge', false);
    for (const row of chosen) {
      pen.lineWidth = 1.5;
      this.paintFlow(row, 'ink', true);
    }
    const [row] = chosen;
    for (const isServing of row === undefined ? [] : [false, true]) {
      const top = this.topOf(row ?? 0, isServing);
      const left = this.xOf((isServing ? table.received : table.sent)[row ?? 0] as number);
      pen.lineWidth = 2;
      pen.strokeStyle = this.colours.ink;
      if (top !== undefined)
        pen.strokeRect(
          left - 1,
          top - 1,
          Math.max(2, this.xOf(spanEnd(table, row ?? 0, isServing)) - left) + 2,
          BAR + 2,
        );
    }
    if (playhead !== undefined) this.fill('accent', Math.round(this.xOf(playhead)), TOP, 1, this.view.height);
  }

  /** The whole trace in small, with the part in view marked, and the time axis. */
  private paintTop(ticks: ReturnType<typeof timeTicks>): void {
    const { width, gutter, from, to } = this.view;
    const { activity, table, playhead } = this.scene;
    const room = width - gutter;
    const [left = 0, right = 0] = [from, to].map(
      (time) => gutter + Math.max(0, Math.min(1, time / (table.end || 1))) * room,
    );
    const most = Math.max(1, ...activity);
    this.fill('panel', 0, 0, width, TOP);
    this.fill('accent-soft', left, 0, right - left, STRIP);
    activity.forEach((calls, part) => {
      const size = Math.ceil((calls / most) * (STRIP - 5));
      this.fill(
        'edge',
        gutter + (part * room) / activity.length,
        STRIP - size,
        Math.max(1, room / activity.length - 1),
        size,
      );
    });
    for (const x of [left, right]) this.fill('accent', Math.min(width - 2, x - 1), 0, 2, STRIP);
    for (const y of [STRIP, TOP - 1]) this.fill('line', 0, y, width, 1);
    this.write('muted', 'Whole trace', 12, STRIP / 2 + 1, `11px ${SANS}`);
    for (const { time, label } of ticks) {
      const x = Math.round(this.xOf(time));
      this.fill('edge', x, TOP - 8, 1, 8);
      if (x + label.length * CELL + 4 < width) this.write('muted', label, x + 4, TOP - 11, `11px ${SANS}`);
    }
    if (playhead !== undefined && playhead >= from)
      this.fill('accent', Math.round(this.xOf(playhead)) - 3, TOP - 5, 7, 5);
  }
}

export function paintTimeline(pen: CanvasRenderingContext2D, scene: Scene, view: Viewport, colours: Colours): void {
  new Painter(pen, scene, view, colours).paint();
}
