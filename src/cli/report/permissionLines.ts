import type { PackageAccount } from '../../analysis/accounts';
import type { Guards } from '../../analysis/checkedBy';
import type { Finding } from '../../analysis/finding';
import { BAND_ORDER, BANDS, framesOf, groupTitleOf, MISSING_TITLE, missingOf } from '../../analysis/verdict/bands';
import { shortPermission } from '../../platform/names';
import type { Grant } from '../../simulation/packages/grants';
import { OUTCOMES } from '../../simulation/packages/verdict';
import { alignColumns } from '../output';

const MOST_CHECKERS = 2;

function checkedByText({ name, state, linuxGroups }: Grant, guards: Guards): string {
  const groups = linuxGroups.map((group) => `${group.name} ${group.gid ?? '?'}`).join(', ');
  if (groups) return state === 'granted' ? groups : `(${groups})`;
  const checkers = (guards.get(name) ?? []).map((each) =>
    each.kind === 'system' ? each.name : `${each.kind} ${each.name}`,
  );
  const rest = checkers.length - MOST_CHECKERS;
  return [...checkers.slice(0, MOST_CHECKERS), ...(rest > 0 ? [`${rest} more`] : [])].join(', ');
}

function cellsOf(grant: Grant, isRecorded: boolean, guards: Guards): string[] {
  const { name, implicit, obtainedBy, setting, state, outcome, prompt } = grant;
  const standing =
    obtainedBy === 'settings' && setting
      ? [setting.isOn === undefined ? 'not known' : setting.isOn ? 'on' : 'off', setting.name]
      : [state, OUTCOMES[outcome].label + (prompt ? ` (${prompt.group})` : '')];
  return [
    shortPermission(name) + (implicit && !isRecorded ? ' (implied)' : ''),
    ...standing,
    checkedByText(grant, guards),
  ];
}

/** A package's permissions, in the graph's bands and order. The columns line up across the bands. */
export function permissionLines(account: PackageAccount, problems: Finding[], guards: Guards): string[] {
  const { grants = [], app } = account.computed ?? {};
  const missing = missingOf(account, problems).map(({ permission, breaks }) => [
    shortPermission(permission),
    'missing',
    breaks?.phrase ?? '',
  ]);
  const bands = BAND_ORDER.map((band) => ({
    title: BANDS[band].title,
    rows: framesOf(
      grants.filter(({ obtainedBy }) => obtainedBy === band),
      (grant) => ({
        name: grant.name,
        group: groupTitleOf(grant),
        isBroken: problems.some(({ permission }) => permission === grant.name),
        hasGid: grant.linuxGroups.length > 0,
        checker: guards.get(grant.name)?.[0]?.name,
      }),
    ).flatMap(({ members }) => members.map((grant) => cellsOf(grant, app?.recorded !== undefined, guards))),
  }));
  const all = [{ title: MISSING_TITLE, rows: missing }, ...bands].filter(({ rows }) => rows.length > 0);
  const lines = alignColumns(
    all.flatMap(({ rows }) => rows),
    '    ',
  );
  return all.flatMap(({ title, rows }) => [`  ${title} (${rows.length})`, ...lines.splice(0, rows.length)]);
}
