import type { PackageAccount } from '../../analysis/accounts';
import type { Finding } from '../../analysis/finding';
import { groupFindings, type FindingGroup } from '../../analysis/groupFindings';
import { possibleCandidates, type Observation } from '../../analysis/observed';
import { problemsOf } from '../../analysis/verdict/bands';
import { sentenceOf, verdictOf } from '../../analysis/verdict/verdict';
import { listed } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { releaseAndLevel } from '../../platform/releases';
import type { SignatureVerdict } from '../../simulation/packages/signature';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Evaluation } from '../../workspace/results/assessor';
import { alignColumns, titled } from '../output';
import { permissionLines } from './permissionLines';
import { projectText } from './projectReport';

const numbers = (gids: number[]): string => gids.join(' ') || 'none';

export function* reportText(evaluation: Evaluation): Generator<string> {
  const { api, releaseReason, packages, findings, bootFailure } = evaluation;
  yield `${releaseAndLevel(api)}${releaseReason ? `. ${releaseReason.text}` : ''}`;
  for (const account of packages) yield* ['', ...packageText(account, evaluation)];
  yield* [
    ...titled(
      'Findings',
      groupFindings(findings).flatMap((group) => causeText(group, bootFailure !== null)),
    ),
    ...(bootFailure ? ['', 'The device does not boot', `  ${bootFailure.exception}`] : []),
    ...(bootFailure?.mends ?? []).flatMap(({ path, text }) => ['', `Add ${path}:`, ...text.trimEnd().split('\n')]),
  ];
}

function packageText(account: PackageAccount, { api, findings, guards, assumptions }: Evaluation): string[] {
  const { computed, observed } = account;
  const identity = computed?.error
    ? computed.error.code
    : `uid ${computed?.app.recorded?.hasUid === false ? 'not known' : (computed?.uid ?? observed?.entry.uid ?? 'not known')}`;
  return [
    sentenceOf(verdictOf([account], findings, api)),
    ...permissionLines(account, problemsOf(account, findings), guards),
    ...projectText(assumptions.find(({ name }) => name.value === account.name)?.project, computed?.app.requests ?? []),
    `  ${identity}`,
    ...(computed ? computedText(computed) : []),
    ...(observed ? observedText(observed, !computed) : []),
  ];
}

function signatureText({ state, scheme, present, certificates, fault }: SignatureVerdict): string[] {
  return [
    `  signature: ${state === 'verified' ? `verified by ${scheme}` : `not verified. ${fault?.cause ?? ''}`} (present: ${present.join(', ') || 'none'})`,
    ...certificates.map(({ sha256, subject }) => `    ${sha256}  ${subject}`),
  ];
}

function computedText({ app, gids, processGroups, error }: InstalledPackage): string[] {
  return [
    ...(app.signature ? signatureText(app.signature) : []),
    `  ${error ? 'gids, had it installed' : app.recorded?.isWhole === false ? 'gids, of the grants that are known' : 'gids'}: ${numbers(gids)}`,
    ...(error || app.recorded?.isWhole === false ? [] : [`  process groups: ${numbers(processGroups)}`]),
  ];
}

function observedText({ gids }: Observation, decode: boolean): string[] {
  if (!gids) return ['  gids on the device: not in this file'];
  const rows = gids.map((gid) => {
    const givers = possibleCandidates(gid).map(({ name }) => shortPermission(name));
    return [
      String(gid.gid),
      gid.name ?? '?',
      gid.isGlobal ? 'every package' : givers.length > 0 ? `from ${listed(givers, 'or')}` : 'no known permission',
    ];
  });
  return [
    `  gids on the device: ${numbers(gids.map(({ gid }) => gid))}`,
    ...(decode ? alignColumns(rows, '    ') : []),
  ];
}

/** The lines that mend a boot are printed with its exception, and so not here. */
function causeText(group: FindingGroup, failsToBoot: boolean): string[] {
  const snippet = failsToBoot && group.breaks?.effect === 'boot' ? undefined : group.snippet;
  return [
    findingText(group),
    ...group.items.map(({ source, message }) => `    ${source ? `${source.file}:${source.line}: ` : ''}${message}`),
    ...(snippet?.trimEnd().split('\n') ?? []).map((line) => `      ${line}`),
  ];
}

export function findingText({ severity, source, message }: Finding): string {
  return `  ${severity}: ${source ? `${source.file}:${source.line}: ` : ''}${message.replace(/\n\s*/g, ' ')}`;
}
