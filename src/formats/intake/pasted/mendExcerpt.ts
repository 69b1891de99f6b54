import { blankOut } from '../../../base/source';

// A hunk of a diff, or what grep found, is XML with its ends missing. They are put back, and every line stays in place.

const TAG = /<(\/?)([A-Za-z][\w.:-]*)((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)(>?)/g;
const ATTRIBUTE = /(?<![\w:.-])(?:(?:android|tools):)?[A-Za-z][\w.-]*\s*=\s*("[^"<]*"|'[^'<]*')/g;

const COMPONENTS = ['activity', 'activity-alias', 'service', 'receiver', 'provider'];
/** Where each element that matters can stand. */
const MANIFEST_PARENTS: [children: RegExp, parents: string[]][] = [
  [/^(uses-(sdk|feature|permission.*)|permission(-group|-tree)?|application|queries)$/, ['manifest']],
  [/^provider$/, ['application', 'queries']],
  [/^(activity|activity-alias|service|receiver|uses-library)$/, ['application']],
  [/^(package|intent)$/, ['queries']],
  [/^(intent-filter|path-permission|grant-uri-permission)$/, COMPONENTS],
];
const CONFIG_PARENTS: typeof MANIFEST_PARENTS = [[/-permissions$|^(assign|split)-permission$/, ['permissions']]];

/** Only whole attributes are kept, each on its line. */
function attributesOf(body: string): string {
  let [kept, end] = ['', 0];
  for (const { 0: whole, index } of body.matchAll(ATTRIBUTE)) {
    kept += blankOut(body.slice(end, index)) + whole;
    end = index + whole.length;
  }
  return kept + blankOut(body.slice(end));
}

/** A comment may have lost either of its ends. */
function withoutCutComments(piece: string): string {
  return piece.replace(/<!--[^]*?(?:-->|$)/g, blankOut).replace(/^[^]*-->/, blankOut);
}

/** `pieces` follow each other with unknown lines between them. Each ends where a line does. */
export function mendExcerpt(pieces: string[], root: 'manifest' | 'permissions'): string {
  const open: string[] = [];
  const closeDownTo = (depth: number): string =>
    open
      .splice(depth)
      .reverse()
      .map((name) => `</${name}>`)
      .join('');

  function wayTo(name: string): string {
    const rules = root === 'manifest' ? MANIFEST_PARENTS : CONFIG_PARENTS;
    const parents = rules.find(([children]) => children.test(name))?.[1];
    const depth = open.findLastIndex((each) => parents?.includes(each));
    if (depth >= 0) return closeDownTo(depth + 1);
    const [parent] = parents ?? [];
    if (!parent || parents === COMPONENTS) return '';
    const way = `${closeDownTo(1)}<${parent}>`;
    open.push(parent);
    return way;
  }

  function mend(closes: string, name: string, body: string, end: string): string {
    if (closes) return (open.indexOf(name) > 0 ? closeDownTo(open.lastIndexOf(name)) : '') + blankOut(body);
    if (name === root && open.length > 0) return blankOut(body);
    const start = name === root || open.length > 0 ? '' : `<${root}>`;
    if (start) open.push(root);
    const way = wayTo(name);
    const isEmpty = name !== root && (end ? body.endsWith('/') : name !== 'application');
    if (!isEmpty) open.push(name);
    return `${start}${way}<${name.replace(':', '-')}${attributesOf(body)}${isEmpty ? '/' : ''}>`;
  }

  const mended = pieces.map(withoutCutComments).map((piece) => {
    let [text, end] = ['', 0];
    for (const { 0: whole, 1: closes = '', 2: name = '', 3: body = '', 4: last = '', index } of piece.matchAll(TAG)) {
      text += blankOut(piece.slice(end, index)) + mend(closes, name, body, last);
      end = index + whole.length;
    }
    // What follows a gap need not be inside the component that was open before it.
    return text + closeDownTo(open[1] === 'application' ? 2 : 1) + blankOut(piece.slice(end));
  });
  const whole = mended.join('\n').replace(/ +$/gm, '').trimEnd();
  return `${whole || `<${root}/>`}${closeDownTo(0)}\n`;
}
