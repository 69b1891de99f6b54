import { unique } from '../../base/collections';
import { count, listed } from '../../base/words';
import { releaseName } from '../../platform/releases';
import type { ObtainedBy } from '../../simulation/consent/obtainedBy';
import type { Grant } from '../../simulation/packages/grants';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { PackageAccount } from '../accounts';
import { SEVERITIES, type Finding } from '../finding';
import { groupFindings } from '../groupFindings';
import { isUsable, problemsOf } from './bands';

/** A stretch of the sentence, with the band or the finding that it speaks of. */
export interface Phrase {
  text: string;
  isName?: boolean;
  band?: ObtainedBy;
  finding?: Finding;
}

const MOST_NAMED = 3;

/** One sentence on what these packages come to on a release. Of several, each gets its weightiest clause. */
export function verdictOf(accounts: PackageAccount[], findings: Finding[], api: number): Phrase[] {
  const told = accounts.map((account) => ({
    name: { text: account.name, isName: true },
    clauses: clausesOf(account, problemsOf(account, findings)),
  }));
  const [only] = told;
  if (only && told.length === 1)
    return [only.name, { text: ` on ${releaseName(api)} ` }, ...joined(only.clauses.map((clause) => [clause]))];

  const weightOf = ({ finding }: Phrase): number => SEVERITIES.indexOf(finding?.severity ?? 'note');
  const headlines = told
    .flatMap(({ name, clauses }) =>
      clauses
        .toSorted((a, b) => weightOf(a) - weightOf(b))
        .slice(0, 1)
        .map((clause) => ({ name, clause })),
    )
    .sort((a, b) => weightOf(a.clause) - weightOf(b.clause));
  const named = headlines.slice(0, headlines.length > MOST_NAMED ? MOST_NAMED - 1 : MOST_NAMED);
  const rest = headlines.length - named.length;
  return [
    { text: `On ${releaseName(api)}, ` },
    ...joined([
      ...named.map(({ name, clause }) => [name, { text: ' ' }, clause]),
      ...(rest > 0 ? [[{ text: `${rest} more apps are drawn` }]] : []),
    ]),
  ];
}

export function sentenceOf(phrases: Phrase[]): string {
  return phrases.map(({ text }) => text).join('');
}

function joined(clauses: Phrase[][]): Phrase[] {
  const separator = (index: number): string =>
    index === clauses.length - 1 ? '.' : index === clauses.length - 2 ? ', and ' : ', ';
  return clauses.flatMap((clause, index) => [...clause, { text: separator(index) }]);
}

function clausesOf({ computed, observed }: PackageAccount, problems: Finding[]): Phrase[] {
  if (!computed) {
    const gids = observed?.gids?.length;
    const alone = observed?.entry.uid === undefined ? 'its name alone' : 'its uid alone';
    return [{ text: `is listed with ${gids === undefined ? alone : amountOf(gids, 'gid')}` }];
  }
  if (computed.error) {
    const finding = problems.find(({ code }) => code === 'install-failed');
    return [{ text: `does not install: ${computed.error.code}`, finding }];
  }
  if (computed.presence === 'installing') return [{ text: 'is being installed' }];
  if (computed.presence !== 'installed') return [{ text: 'is not installed' }];
  const clauses = computed.app.recorded ? recordedClauses(computed) : grantClauses(computed);
  // What breaks matters more than what is never granted, and the sentence is to stay short.
  return [...clauses.filter(({ band }) => band !== 'never' || !problems[0]?.breaks), ...problemClauses(problems)];
}

const amountOf = (amount: number, noun: string): string => (amount > 0 ? count(amount, noun) : `no ${noun}s`);
const within = (grants: Grant[], band: ObtainedBy): Grant[] => grants.filter(({ obtainedBy }) => obtainedBy === band);

function grantClauses({ grants }: InstalledPackage): Phrase[] {
  if (grants.length === 0) return [{ text: 'requests no permissions' }];
  const dialogs = unique(within(grants, 'prompt').map(({ prompt, name }) => prompt?.group ?? name)).sort();
  const switches = unique(
    within(grants, 'settings').flatMap(({ setting }) => (setting && !setting.isOnByDefault ? setting.name : [])),
  );
  const given = within(grants, 'install').length + within(grants, 'system').length;
  const never = within(grants, 'never');
  // A request that is meant for other releases is no news.
  const isRefused = never.some(({ state }) => state === 'denied');
  const followsGiven = dialogs.length === 0 && given > 0 && switches.length === 0;
  const asked = within(grants, 'prompt').length;
  const counted = asked > dialogs.length ? `${asked} permissions in ${dialogs.length} groups` : `${asked} permissions`;
  const clauses: (Phrase | false)[] = [
    dialogs.length > 0
      ? { text: `asks the user for ${namesOf(dialogs) ?? counted}`, band: 'prompt' }
      : { text: followsGiven ? `gets ${count(given, 'permission')} with no prompt` : 'shows no prompt' },
    switches.length > 0 && {
      text: `needs ${switches.length} ${switches.length === 1 ? 'switch' : 'switches'} in Settings`,
      band: 'settings',
    },
    isRefused && {
      text: `never gets ${followsGiven ? count(never.length, 'other') : `${never.length} of its ${count(grants.length, 'permission')}`}`,
      band: 'never',
    },
  ];
  return clauses.filter((clause) => clause !== false);
}

/** "Photos and videos and Camera" cannot be read, so such a list is counted. */
function namesOf(dialogs: string[]): string | undefined {
  const isClear = dialogs.length === 1 || (dialogs.length <= MOST_NAMED && !dialogs.join().includes(' and '));
  return isClear ? listed(dialogs) : undefined;
}

function recordedClauses({ app, grants, gids }: InstalledPackage): Phrase[] {
  const held = grants.filter(isUsable);
  const allowed = within(held, 'prompt').length;
  const isWhole = app.recorded?.isWhole !== false;
  const share = held.length < grants.length ? `${held.length} of its ` : held.length > 1 ? 'all its ' : '';
  const clauses: (Phrase | false)[] = [
    {
      text: isWhole
        ? `holds ${share}${amountOf(grants.length, 'permission')}`
        : `holds ${amountOf(held.length, 'permission')} that these files record`,
    },
    allowed > 0 && { text: `got ${allowed} of them at run time`, band: 'prompt' },
    isWhole && { text: `has ${amountOf(gids.length, 'gid')}` },
  ];
  return clauses.filter((clause) => clause !== false);
}

function problemClauses(problems: Finding[]): Phrase[] {
  const [worst] = problems;
  if (!worst) return [];
  if (worst.breaks) return [{ text: worst.breaks.phrase, finding: worst }];
  const alike = groupFindings(problems).filter(({ severity }) => severity === worst.severity);
  return [{ text: `has ${count(alike.length, worst.severity)}`, finding: worst }];
}
