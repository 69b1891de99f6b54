import type { PackageAccount } from '../../analysis/accounts';
import type { Finding } from '../../analysis/finding';
import { possibleCandidates, type Observation } from '../../analysis/observed';
import { listed } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { releaseAndLevel } from '../../platform/releases';
import type { SignatureVerdict } from '../../simulation/packages/signature';
import { OUTCOMES } from '../../simulation/packages/verdict';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Evaluation } from '../../workspace/results/assessor';
import { alignColumns } from '../output';

const numbers = (gids: number[]): string => gids.join(' ') || 'none';

export function reportText({ api, releaseReason, packages, findings, bootFailure }: Evaluation): string[] {
  return [
    `${releaseAndLevel(api)}${releaseReason ? `. ${releaseReason.text}` : ''}`,
    ...packages.flatMap((account) => ['', ...packageText(account)]),
    ...(findings.length > 0 ? ['', 'Findings', ...findings.map(findingText)] : []),
    ...(bootFailure ? ['', 'The device does not boot', `  ${bootFailure.exception}`] : []),
    ...(bootFailure?.mends ?? []).flatMap(({ path, text }) => ['', `Add ${path}:`, ...text.trimEnd().split('\n')]),
  ];
}

function packageText({ name, computed, observed }: PackageAccount): string[] {
  const identity = computed?.error
    ? computed.error.code
    : `uid ${computed?.app.recorded?.hasUid === false ? 'not known' : (computed?.uid ?? observed?.entry.uid)}`;
  return [
    `${name}  ${identity}`,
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

function computedText({ app, grants, gids, processGroups, error }: InstalledPackage): string[] {
  const rows = grants.map(({ name, state, outcome, implicit, linuxGroups }) => [
    shortPermission(name) + (implicit ? ' (implied)' : ''),
    state,
    OUTCOMES[outcome].label,
    linuxGroups
      .map((group) => `${group.name} ${group.gid ?? '?'}`)
      .join(', ')
      .replace(/.+/, state === 'granted' ? '$&' : '($&)') || '-',
  ]);
  return [
    ...(app.signature ? signatureText(app.signature) : []),
    ...(rows.length > 0 ? alignColumns([['PERMISSION', 'STATE', 'WHY', 'GID'], ...rows], '  ') : []),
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

export function findingText({ severity, source, message }: Finding): string {
  return `  ${severity}: ${source ? `${source.file}:${source.line}: ` : ''}${message.replace(/\n\s*/g, ' ')}`;
}
