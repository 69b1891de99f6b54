import { possibilitiesFor } from '../../analysis/explain/permissionErrors';
import type { Possibility } from '../../analysis/explain/reading';
import { escapeXml } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { requestLine } from '../../simulation/checks/remedies';
import type { Grant } from '../../simulation/packages/grants';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Settlement } from './diagnosis';
import { permissionLookUp } from './permissionLookUp';
import { OTHER_BUILD, type Case } from './settler';

type Account = Pick<Settlement, 'outcome' | 'text' | 'possibilities'>;

const explains = (text: string, remedy: string, snippet?: string): Account => ({
  outcome: 'explains',
  text,
  possibilities: [{ text, remedy, snippet }],
});

function accountOfCap({ app }: InstalledPackage, { name }: Grant, release: string): Account {
  const request = app.requests.find((each) => each.name === name);
  const isOthers = request && (request.source.file !== app.source.file || Boolean(request.mergeNotes?.length));
  if (!request?.maxSdkVersion)
    return explains(`Its request does not apply on ${release}.`, 'Take the condition off the request.');
  const cap = `The request is capped by ${isOthers ? "a library's " : ''}maxSdkVersion="${request.maxSdkVersion}", so ${release} drops it.`;
  return isOthers
    ? explains(
        cap,
        "Request it in the app's own manifest, and take the library's limit off.",
        `<uses-permission android:name="${escapeXml(name)}" tools:remove="android:maxSdkVersion" />`,
      )
    : explains(cap, 'Remove android:maxSdkVersion, or use what replaces the permission on this release.');
}

function accountOf(
  installed: InstalledPackage,
  grant: Grant,
  advice: Possibility[],
  release: string,
): Account | undefined {
  const [short, { name, recorded }] = [shortPermission(grant.name), installed.app];
  const remedy = advice[0]?.remedy ?? '';
  if (grant.state === 'dropped') return accountOfCap(installed, grant, release);
  if (grant.state === 'undetermined') return undefined;
  if (grant.state === 'unknown')
    return explains(
      `${name} requests ${short}, but no loaded package declares it.`,
      'Check its spelling, and install the app that declares it first.',
    );
  // What the user answered is an assumption, unless a device's file records it.
  if (grant.obtainedBy === 'prompt' && !(recorded && grant.state === 'granted'))
    return explains(
      `The manifest requests ${short}, so it was never asked for at run time, or the user refused it.`,
      remedy,
    );
  if (grant.obtainedBy === 'settings' && !(recorded && grant.setting?.isOn))
    return explains(
      `The manifest requests ${short}, so the switch${grant.setting ? ` "${grant.setting.name}"` : ''} in Settings is off.`,
      remedy,
    );
  if (grant.state === 'denied')
    return explains(
      `${name} requests ${short}, but cannot hold it on ${release}.`,
      grant.protectionLevel?.startsWith('dangerous') ? 'Use what replaces it on this release.' : remedy,
    );
  return {
    outcome: 'passes',
    text: `According to these files, ${name} holds ${short} on ${release}, so the call should have passed.`,
    possibilities: [
      OTHER_BUILD,
      ...advice.filter(({ snippet, text }) => !snippet && !/maxSdkVersion|cannot hold/.test(text)),
    ],
  };
}

const RANKS: Grant['obtainedBy'][] = ['never', 'unknown', 'settings', 'prompt', 'system', 'install'];

/** Tells "not requested" from "capped", "never asked for" and "cannot be held". */
export function settlePermission({ app, permissions, replay: { device } }: Case): Settlement | undefined {
  const [first] = permissions;
  if (!app || !first) return undefined;
  const [release, { name, source }] = [releaseName(device.platform.api), app.app];
  // Where any of several would do, the one that comes nearest speaks for them.
  const [grant] = app.grants
    .filter((each) => permissions.includes(each.name))
    .sort((a, b) => RANKS.indexOf(b.obtainedBy) - RANKS.indexOf(a.obtainedBy));
  const permission = grant?.name ?? first;
  const advice = possibilitiesFor(permission, permissionLookUp(device)(permission));
  if (grant) {
    const account = accountOf(app, grant, advice, release);
    return account && { ...account, why: grant.why, package: name, permission };
  }
  // An old dump lists only what was granted.
  if (app.app.recorded && app.grants.every(({ state }) => state === 'granted')) return undefined;
  const adding = advice.find(({ snippet }) => snippet === requestLine(permission));
  return {
    outcome: 'explains',
    text: `${name} does not request ${shortPermission(permission)}${adding ? '' : ', and could not hold it'}.`,
    why: [{ text: 'This manifest has no such <uses-permission>.', source }],
    possibilities: adding ? [adding] : advice,
    package: name,
    permission,
    question: { kind: 'permission', who: name, permission, form: 'Calling', enforce: true, isRemote: true },
  };
}

/** A socket is refused by the kernel, so its gates are shown in Ask. */
export function settleNetwork(error: Case): Settlement | undefined {
  const settlement = settlePermission(error);
  if (!settlement?.package) return undefined;
  const question = { kind: 'socket', who: settlement.package, socket: 'ip' } as const;
  return settlement.outcome === 'passes'
    ? {
        ...settlement,
        question,
        possibilities: [OTHER_BUILD, ...error.possibilities.filter(({ snippet }) => !snippet)],
      }
    : { ...settlement, question };
}
