import type { PackageAccount } from '../../analysis/accounts';
import { checkedBy, type Guards } from '../../analysis/checkedBy';
import type { Finding } from '../../analysis/finding';
import { numberSet, unique } from '../../base/collections';
import type { Reason } from '../../base/source';
import type { Grant } from '../../simulation/packages/grants';
import { gidsOf } from '../../simulation/packages/linuxGroups';
import type { SignatureVerdict } from '../../simulation/packages/signature';
import { codeJson } from './codeReport';
import { projectJson } from './projectReport';
import type { Evaluation } from '../../workspace/results/assessor';

/** Scripts rely on these names: add fields freely, and change none. docs/cli.md describes them. */
export function reportJson(evaluation: Evaluation): object {
  const { api, findings, assumptions, bootFailure } = evaluation;
  return {
    schema: 1,
    api,
    bootFailure,
    packages: packagesJson(evaluation),
    projects: assumptions.flatMap(({ name, project }) =>
      project ? { package: name.value, ...projectJson(project) } : [],
    ),
    findings: findings.map(findingJson),
  };
}

/** One at a time, since a whole device's would not fit in memory. */
function* packagesJson({ packages, code, guards }: Evaluation): Generator<object> {
  for (const account of packages) {
    const own = code.get(account.name);
    yield { ...packageJson(account, guards), ...(own && { code: codeJson(own) }) };
  }
}

export function findingJson({ code, severity, message, package: name, source, snippet }: Finding): object {
  return {
    code,
    severity,
    message,
    package: name ?? null,
    file: source?.file ?? null,
    line: source?.line ?? null,
    snippet: snippet ?? null,
  };
}

function packageJson({ name, computed, observed, differences, nearestNames }: PackageAccount, guards: Guards): object {
  const app = computed?.app;
  const isComputed = computed && app?.recorded?.isWhole !== false;
  return {
    name,
    installError: computed?.error?.code ?? null,
    label: app?.label ?? null,
    uid: app?.recorded?.hasUid === false ? null : computed ? computed.uid : (observed?.entry.uid ?? null),
    sharedUserId: app?.sharedUserId ?? observed?.entry.sharedUser ?? null,
    targetSdk: app?.targetSdk ?? observed?.entry.seinfo?.targetSdk ?? null,
    requested: unique(app?.requests.map((request) => request.name) ?? []),
    declared: unique(app?.permissions.map((permission) => permission.name) ?? []),
    permissions: (computed?.grants ?? []).map((grant) => ({
      ...grantJson(grant),
      checkedBy: checkedBy(grant, guards),
      broughtBy: app?.requests.find((request) => request.name === grant.name)?.broughtBy ?? null,
      nearestName: nearestNames.get(grant.name)?.name ?? null,
    })),
    gids: isComputed ? computed.gids : null,
    processGroups: isComputed && !computed.error ? computed.processGroups : null,
    observed: observed && { uid: observed.entry.uid ?? null, gids: observed.gids?.map(({ gid }) => gid) ?? null },
    differences: differences.map(({ gid, onlyIn, explanation }) => ({ gid, onlyIn, ...reasonJson(explanation) })),
    signature: app?.signature ? signatureJson(app.signature) : null,
  };
}

function signatureJson({ state, scheme, present, certificates, lineage, fault }: SignatureVerdict): object {
  const verified = state === 'verified';
  const claimed = certificates.map(({ sha256 }) => sha256);
  return {
    verified,
    schemes: verified ? [scheme] : [],
    signers: verified ? claimed : [],
    present,
    claimedSigners: claimed,
    lineage: lineage.map(({ certificate }) => certificate.sha256),
    error: fault?.cause ?? null,
  };
}

function grantJson({
  name,
  state,
  obtainedBy,
  prompt,
  setting,
  implicit,
  permissionGroup,
  protectionLevel,
  linuxGroups,
  why,
}: Grant): object {
  const held = state === 'granted' ? linuxGroups : [];
  return {
    name,
    state,
    obtainedBy,
    prompt: prompt ?? null,
    setting: setting ? { ...setting, isOn: setting.isOn ?? null, action: setting.action ?? null } : null,
    implicit,
    permissionGroup,
    protectionLevel,
    gids: numberSet(gidsOf(held)),
    mappedGids: numberSet(gidsOf(linuxGroups)),
    why: [...why, ...held.flatMap((group) => group.why)].map(reasonJson),
  };
}

export function reasonJson({ text, source }: Reason): object {
  return { text, file: source?.file ?? null, line: source?.line ?? null };
}
