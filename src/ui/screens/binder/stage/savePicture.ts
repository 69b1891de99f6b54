import { escapeXml, revealInvisible } from '../../../../base/words';
import { download } from '../../../kit/download';
import { withThemeColours } from '../../../kit/themeColours';
import { textWidth } from '../drawing/Label';
import { PAINT, SANS } from '../drawing/paint';

const [SIZE, LINE, MARGIN] = [16, 23, 20];
const PNG_SCALE = 2;

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of revealInvisible(text).split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, SIZE) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A picture that stands alone cannot fetch fonts, so it carries the page's Latin ones. */
async function fontFaces(): Promise<string> {
  const faces = [...document.styleSheets].flatMap((sheet) =>
    [...sheet.cssRules].flatMap((rule) => {
      const address = rule instanceof CSSFontFaceRule && /url\("?([^")]*-latin-wght[^")]*)/.exec(rule.cssText)?.[1];
      return address
        ? { family: rule.style.getPropertyValue('font-family'), url: new URL(address, sheet.href ?? location.href) }
        : [];
    }),
  );
  const rules = await Promise.allSettled(
    faces.map(async ({ family, url }) => {
      const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
      const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
      return `@font-face{font-family:${family};font-weight:100 900;src:url(data:font/woff2;base64,${data})}`;
    }),
  );
  return rules.map((rule) => (rule.status === 'fulfilled' ? rule.value : '')).join('');
}

/** Saves the stage as it is drawn now, in the page's present colours, with `captions` beneath it. */
export async function savePicture(
  stage: SVGSVGElement,
  captions: string[],
  name: string,
  format: 'svg' | 'png',
): Promise<void> {
  const [width, top] = [stage.width.baseVal.value, stage.height.baseVal.value];
  const lines = captions.flatMap((caption) => wrap(caption, width - 2 * MARGIN));
  const height = top + lines.length * LINE + 1.4 * MARGIN;
  const drawing = withThemeColours(
    [
      `<rect width="100%" height="100%" fill="${PAINT.panel}"/>`,
      new XMLSerializer().serializeToString(stage),
      ...lines.map(
        (line, row) =>
          `<text x="${MARGIN}" y="${top + MARGIN + 10 + row * LINE}" font-size="${SIZE}" font-family="${SANS}" fill="${PAINT.ink}">${escapeXml(line)}</text>`,
      ),
    ].join(''),
  );
  const style = `<style>text{font-variant-ligatures:none}${await fontFaces()}</style>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${style}${drawing}</svg>`;
  if (format === 'svg') return download(`${name}.svg`, svg, 'image/svg+xml');

  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${name}.png`, await canvas.convertToBlob(), 'image/png');
}
