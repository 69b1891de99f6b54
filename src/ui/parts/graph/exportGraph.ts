import { escapeXml } from '../../../base/words';
import type { Box } from '../../kit/geometry';
import { withThemeColours } from '../../kit/themeColours';
import type { Layout, PlacedCard } from './layout';

const HEADING = 32;
// Browsers refuse a canvas with a longer side.
const LONGEST_SIDE = 16_000;
const paint = (name: string): string => `var(--color-${name})`;

const box = ({ x, y, width, height }: Box, fill: string, stroke: string, more = ''): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="8" fill="${paint(fill)}" stroke="${paint(stroke)}" ${more}/>`;
const lines = (texts: string[], x: number, y: number, fill: string, more: string): string =>
  texts
    .map(
      (text, index) => `<text x="${x}" y="${y + index * 16}" fill="${paint(fill)}" ${more}>${escapeXml(text)}</text>`,
    )
    .join('');

function cardShape(placed: PlacedCard): string {
  const { x, y, card, titleLines, captionLines } = placed;
  const tone = card.mark
    ? card.mark === 'gained'
      ? 'warn'
      : 'muted'
    : card.status === 'denied' || card.status === 'error'
      ? 'bad'
      : card.status === 'granted'
        ? 'good'
        : 'muted';
  return (
    box(
      placed,
      card.mark === 'gained' ? 'warn-soft' : 'raised',
      card.mark ? tone : 'line',
      card.isGhost || card.mark === 'lost' ? 'stroke-dasharray="3 3"' : '',
    ) +
    lines(
      titleLines,
      x + 8,
      y + 18,
      'ink',
      'font-family="JetBrains Mono, Menlo, Consolas, monospace" font-size="12" font-weight="600"',
    ) +
    lines(captionLines, x + 8, y + 18 + titleLines.length * 16, tone, 'font-size="11"')
  );
}

export function graphAsSvg({ width, height, columns, frames, cards, links }: Layout): string {
  return withThemeColours(
    [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height + HEADING}" viewBox="0 ${-HEADING} ${width} ${height + HEADING}" font-family="Inter, system-ui, sans-serif">`,
      `<rect y="${-HEADING}" width="100%" height="100%" fill="${paint('canvas')}"/>`,
      ...columns.map(({ title, x }) =>
        lines([title.toUpperCase()], x, -8, 'muted', 'font-size="11" font-weight="600"'),
      ),
      ...frames.map(
        (placed) =>
          box(placed, 'hover', 'line') +
          lines(placed.titleLines, placed.x + 12, placed.y + 18, 'muted', 'font-size="11"'),
      ),
      ...links.map(
        ({ trunk, path, chains }) =>
          `<path d="${trunk} ${path}" fill="none" stroke="${paint('edge')}" stroke-width="1.5"${chains.some(({ status }) => status === 'granted') ? '' : ' stroke-dasharray="3 3"'}/>`,
      ),
      ...cards.map(cardShape),
      '</svg>\n',
    ].join('\n'),
  );
}

export async function graphAsPng(layout: Layout): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(graphAsSvg(layout))}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / image.height);
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
