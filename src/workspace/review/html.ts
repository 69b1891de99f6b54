import type { Change } from '../../analysis/review/change';
import type { Group } from '../../analysis/review/groups';
import { escapeXml, revealInvisible } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Review } from './review';
import { entriesOf, placeOfCause, scopeOfReview, storyOf, whereOfChange } from './summary';

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.4rem; margin-bottom: 0; } h2, h3 { font-size: 1.05rem; margin: 2rem 0 0; }
aside { background: #f5bf5b33; border-radius: 8px; padding: 0.5rem 1rem; margin: 0.75rem 0; } small { font-weight: normal; }
article { border: 1px solid #8884; border-left: 4px solid var(--tone, #888); border-radius: 8px; padding: 0.25rem 1rem; margin: 0.75rem 0; }
.error { --tone: light-dark(#bc1f35, #ff8c98); } .warning { --tone: light-dark(#8a5200, #f5bf5b); }
b { color: var(--tone); text-transform: capitalize; } small, ol { opacity: 0.8; }
pre { background: #8882; border-radius: 6px; padding: 0.5rem; font-size: 0.8rem; white-space: pre-wrap; }`;
const MOST_LINES = 8;

const text = (raw: string): string => escapeXml(revealInvisible(raw));

/** One file with no script, which fetches nothing. */
export function reviewAsHtml(review: Review, sides: Record<Change['side'], InputFile[]>, link?: string): string {
  const split = new Map<InputFile | undefined, string[]>();
  function excerpt({ source, side }: Change): string {
    const file = sides[side].find(({ path }) => path === source?.file);
    if (!split.has(file)) split.set(file, file?.text?.split('\n') ?? []);
    const lines = source ? split.get(file)?.slice(source.line - 1, source.endLine ?? source.line) : undefined;
    return lines?.length
      ? `<pre>${lines
          .slice(0, MOST_LINES)
          .map((line) => text(line.replaceAll('\t', '  ').slice(0, 400)))
          .join('\n')}</pre>`
      : '';
  }
  const article = (change: Change): string =>
    [
      `<article class="${change.severity}"><p><b>${change.severity}</b> ${text(change.message)}<br><small>${text(whereOfChange(change).join(' · '))}</small></p>`,
      excerpt(change),
      change.why.length > 0 ? `<ol>${change.why.map((reason) => `<li>${text(reason.text)}</li>`).join('')}</ol>` : '',
      `<p>${text(change.nextStep)}</p>`,
      change.snippet ? `<pre>${change.snippet.split('\n').map(text).join('\n')}</pre>` : '',
      '</article>',
    ].join('');
  const section = (tag: string) => (group: Group) => [
    `<${tag}>${text(group.title)} <small>${text(placeOfCause(group))}</small></${tag}>`,
    ...entriesOf(group).map(({ change }) => article(change)),
  ];
  const { headline, groups, elsewhere } = storyOf(review);
  return [
    '<!doctype html>',
    '<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>Sandglass review</title><style>${STYLE}</style>`,
    `<main><h1>${text(headline)}</h1>`,
    ...review.context.map((fact) => `<aside>${text(fact)}</aside>`),
    `<p>${text(scopeOfReview(review))}${link ? ` <a href="${text(link)}">Open this review in Sandglass</a>` : ''}</p>`,
    ...groups.flatMap(section('h2')),
    ...(review.elsewhere.length > 0 ? ['<h2>Only on other releases</h2>', ...elsewhere.flatMap(section('h3'))] : []),
    '</main></html>\n',
  ].join('\n');
}
