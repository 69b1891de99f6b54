import { escapeXml, revealInvisible } from '../../../base/words';
import { download } from '../../kit/download';
import type { Box } from '../../kit/geometry';
import { withThemeColours } from '../../kit/themeColours';
import { BAND_LOOKS } from './bandLooks';
import { isHeld } from './chains';
import type { Layout, PlacedBand } from './layout';
import type { Link } from './links';
import { ICON, LINE, PADDING, titleWidth, type PlacedCard } from './measure';

const HEADING = 28;
// Browsers refuse a canvas with a longer side.
const LONGEST_SIDE = 16_000;
const MONO = 'font-family="JetBrains Mono, Menlo, Consolas, monospace"';
const DASHED = 'stroke-dasharray="3 3"';
const paint = (name: string): string => `var(--color-${name})`;

const box = ({ x, y, width, height }: Box, fill: string, stroke: string, more = ''): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="6" fill="${paint(fill)}" stroke="${paint(stroke)}" ${more}/>`;
const lines = (texts: string[], x: number, y: number, fill: string, more: string): string =>
  texts
    .map(
      (text, index) =>
        `<text x="${x}" y="${y + index * LINE}" fill="${fill}" ${more}>${escapeXml(revealInvisible(text))}</text>`,
    )
    .join('');

function cardShape(placed: PlacedCard): string {
  const { card, titleLines, captionLines, isStacked } = placed;
  const { shape, isGhost, isProse, mark, tone, icon } = card;
  const isNew = mark !== undefined && mark !== 'lost';
  const [x, y] = [placed.x + PADDING + (icon ? ICON / 2 : 0), placed.y + (shape === 'app' ? 18 : 14)];
  const isQuiet = isGhost || shape === 'reach' || shape === 'frame';
  const font = `${isProse ? '' : MONO} font-size="${shape === 'reach' ? 11 : 12}"${mark === 'lost' ? ' text-decoration="line-through"' : ''}`;
  const [captionX, captionY] = isStacked
    ? [x, y + titleLines.length * LINE]
    : [x + titleWidth(card, titleLines[0] ?? '') + PADDING, y];
  return [
    (isNew || shape === 'app' || shape === 'node') &&
      box(placed, isNew ? 'warn-soft' : 'raised', isNew ? 'warn' : 'edge', isGhost || mark === 'lost' ? DASHED : ''),
    lines(titleLines, x, y, paint(isQuiet ? 'muted' : 'ink'), font),
    lines(captionLines, captionX, captionY, paint(tone ?? 'muted'), 'font-size="11"'),
  ]
    .filter(Boolean)
    .join('');
}

function bandShape(placed: PlacedBand): string {
  const { band, x, y, headHeight, size, frames, fold } = placed;
  const small = `${MONO} font-size="11"`;
  const title = band.title ? [`${band.title} (${size})`] : [];
  return [
    box(placed, band.name === 'missing' ? 'bad-soft' : 'panel', 'line'),
    ...frames.map((frame) => box(frame, 'sunken', 'sunken')),
    lines(title, x + 10, y + headHeight / 2 + 4, BAND_LOOKS[band.name].colour, 'font-size="12" font-weight="600"'),
    ...[fold, fold?.checkers].map((part) =>
      part ? lines([part.text], part.x + PADDING, part.y + 14, paint('muted'), small) : '',
    ),
  ].join('');
}

function linkShape({ trunk = '', path, dot, chains }: Link): string {
  const [stroke, held] = [`stroke="${paint('edge')}"`, chains.some(isHeld)];
  return (
    `<path d="${trunk}" fill="none" ${stroke}/><path d="${path}" fill="none" ${stroke} ${held ? '' : DASHED}/>` +
    (dot ? `<circle cx="${dot.x}" cy="${dot.y}" r="3" fill="${paint(held ? 'edge' : 'canvas')}" ${stroke}/>` : '')
  );
}

function graphAsSvg({ width, height, headings, apps, users, bands, links }: Layout): string {
  return withThemeColours(
    [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height + HEADING}" viewBox="0 ${-HEADING} ${width} ${height + HEADING}" font-family="Inter, Helvetica, Arial, sans-serif">`,
      `<rect y="${-HEADING}" width="100%" height="100%" fill="${paint('canvas')}"/>`,
      ...headings.map(({ title, x }) =>
        lines([title.toUpperCase()], x, -6, paint('muted'), 'font-size="11" font-weight="600"'),
      ),
      ...bands.map(bandShape),
      ...links.filter(({ shows }) => shows !== 'when-lit').map(linkShape),
      ...[...apps, ...users, ...bands.flatMap(({ cards }) => cards)].map(cardShape),
      '</svg>\n',
    ].join('\n'),
  );
}

export async function saveGraph(layout: Layout, format: 'SVG' | 'PNG'): Promise<void> {
  const svg = graphAsSvg(layout);
  if (format === 'SVG') return download('graph.svg', svg, 'image/svg+xml');
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / image.height);
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download('graph.png', await canvas.convertToBlob(), 'image/png');
}
