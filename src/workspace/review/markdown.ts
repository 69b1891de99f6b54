import { bySeverity } from '../../analysis/finding';
import type { Change } from '../../analysis/review/change';
import type { Group } from '../../analysis/review/groups';
import { count, revealInvisible } from '../../base/words';
import type { Review } from './review';
import { entriesOf, placeOfCause, scopeOfReview, storyOf, whereOfChange } from './summary';

// A comment on a pull request holds 65,536 characters. The rest is left for whoever posts it.
const MOST_CHARACTERS = 64_000;
const LONGEST_LINK = 32_000;
const MOST_IN_A_GROUP = 30;
const MOST_FACTS = 3;
const LONGEST_SENTENCE = 400;
const IDENTIFIER = /^(\(?)([\w$@{}/:+.-]*[_./@:][\w$@{}/:+.-]*[\w}])([,.:)]*)$/;

/** Names are set as code, and all else that Markdown, HTML or a mention could make something of is written as an entity. */
export function markdownText(text: string): string {
  return revealInvisible(text.length > LONGEST_SENTENCE ? `${text.slice(0, LONGEST_SENTENCE)}…` : text)
    .split(' ')
    .map((word) => {
      const [, opening, name, closing] = IDENTIFIER.exec(word) ?? [];
      if (name && !/^\d+\.\d+$/.test(name)) return `${opening}\`${name}\`${closing}`;
      // A word joiner keeps a mention or an address from being recognised once the entity is read.
      return word.replace(
        /[\\`*_[\]<>#|!~&@$]|:(?=\S)|(?<=www)\./gi,
        (character) =>
          `&#${character.charCodeAt(0)};${'@:.#'.includes(character) && /@|#\d|:\/|www\./i.test(word) ? '&#8288;' : ''}`,
      );
    })
    .join(' ');
}

function fenced(snippet: string): string[] {
  const lines = snippet
    .split('\n')
    .slice(0, 12)
    .map((line) => revealInvisible(line.slice(0, LONGEST_SENTENCE)));
  const fence = '`'.repeat(Math.max(2, ...(lines.join('\n').match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return [`${fence}xml`, ...lines, fence].map((line) => `  ${line}`);
}

function item(change: Change): string {
  const { severity, message, nextStep, snippet } = change;
  return [
    `- **${severity}**: ${markdownText(message)}`,
    `  <br><sub>${[...whereOfChange(change), nextStep].map(markdownText).join(' · ')}</sub>`,
    ...(snippet ? fenced(snippet) : []),
  ].join('\n');
}

const lengthOf = (lines: string[]): number => lines.reduce((sum, line) => sum + line.length + 1, 0);

/** As many of the changes as fit, the most severe first, and a count of the rest. */
function sections(groups: Group[], room: number): string[] {
  const all = groups.flatMap((group) =>
    entriesOf(group).map(({ change, members }, place) => ({
      group,
      change,
      severity: change.severity,
      place,
      size: members.length,
    })),
  );
  const headingOf = (group: Group): string[] => [
    '',
    `**${markdownText(group.title)}**${group.cause?.source ? ` <sub>${markdownText(placeOfCause(group))}</sub>` : ''}`,
    '',
  ];
  const shown = new Map<Group, string[]>();
  let [left, omitted] = [room, 0];
  for (const { group, change, place, size } of bySeverity(all)) {
    const lines =
      left > 0 && place < MOST_IN_A_GROUP ? [...(shown.has(group) ? [] : headingOf(group)), item(change)] : [];
    left -= lengthOf(lines);
    if (left > 0 && lines.length > 0) shown.set(group, [...(shown.get(group) ?? []), ...lines]);
    else omitted += size;
  }
  return [
    ...groups.flatMap((group) => shown.get(group) ?? []),
    ...(omitted > 0 ? ['', `And ${count(omitted, 'more change')}. The other formats list them all.`] : []),
  ];
}

export function reviewAsMarkdown(review: Review, link?: string): string {
  const { headline, groups, elsewhere } = storyOf(review);
  const address = link?.replace(
    /[()\s<>]/g,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  const opening = [
    `### ${markdownText(headline)}`,
    ...review.context.slice(0, MOST_FACTS).flatMap((fact) => ['', `> ${markdownText(fact)}`]),
    '',
    `${scopeOfReview(review)}${address && address.length <= LONGEST_LINK ? ` [Open this review in Sandglass](${address})` : ''}`,
  ];
  const room = MOST_CHARACTERS - lengthOf(opening);
  const here = sections(groups, room - Math.min(room / 3, lengthOf(sections(elsewhere, room))));
  const there = sections(elsewhere, room - lengthOf(here));
  return [...opening, ...here, ...(there.length > 0 ? ['', '#### Only on other releases', ...there] : []), ''].join(
    '\n',
  );
}
