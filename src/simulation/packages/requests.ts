import { groupBy } from '../../base/collections';
import type { Reason } from '../../base/source';
import { wholeNumber } from '../../base/words';
import type { PermissionRequest } from '../../formats/app/manifest/manifest';
import type { SplitPermission } from '../../formats/device/image/systemConfig';
import { platformPermission, shortPermission } from '../../platform/names';
import { releaseAndLevel, releaseName } from '../../platform/releases';
import { firstLevelOf, holds } from '../../platform/rules';
import type { App, Device } from './device';
import { describeFlag, featureSwitch, flagHolds, flagSwitch, unknownFlag } from './switches';

/** A permission that an app asks for, by its manifest or because the release adds it. */
export interface Request {
  name: string;
  implicit: boolean;
  /** `conditional`: it turns on a fact of the device that is not known. */
  status: 'made' | 'conditional' | 'dropped';
  why: Reason[];
  turnsOn?: string;
  splitFrom?: string;
}

type Split = Omit<SplitPermission, 'source'> & Partial<Pick<SplitPermission, 'source'>>;

const builtInSplit = (permission: string, adds: string, targetSdk?: number): Split => ({
  permission: platformPermission(permission),
  adds: [platformPermission(adds)],
  targetSdk,
});

const BUILT_IN_SPLITS = [
  builtInSplit('WRITE_EXTERNAL_STORAGE', 'READ_EXTERNAL_STORAGE'),
  builtInSplit('READ_CONTACTS', 'READ_CALL_LOG', 16),
  builtInSplit('WRITE_CONTACTS', 'WRITE_CALL_LOG', 16),
];

export function requestsOf(app: App, device: Device): Request[] {
  const { platform } = device;
  const { api } = platform;
  const requests = new Map<string, Request>();
  for (const [name, repeats] of groupBy(app.requests, (request) => request.name)) {
    const readings = repeats.map((element) => readRequest(element, app, device));
    const request = readings.find(({ status }) => status === 'made') ?? readings.find(isAlive) ?? readings[0];
    if (request) requests.set(name, request);
  }

  function imply(name: string, status: Request['status'], why: Reason[], more: Partial<Request> = {}): void {
    const existing = requests.get(name);
    if (existing?.status === 'made' || existing?.status === status) return;
    requests.set(name, { name, implicit: true, status, why: [...(existing?.why ?? []), ...why], ...more });
  }

  for (const [name, introducedIn] of permissionsForOldTargets(api)) {
    if (app.targetSdk >= introducedIn) continue;
    const text = `${app.name} targets API ${app.targetSdk}, from before ${name} existed, so Android requests it for the app.`;
    imply(platformPermission(name), 'made', [{ text, source: app.source }]);
  }

  const splits = holds('splitsAreConfigured', api)
    ? platform.config.splits
    : holds('splitsAreBuiltIn', api)
      ? BUILT_IN_SPLITS
      : [];
  for (const split of splits) {
    const trigger = requests.get(split.permission);
    if (!trigger || !isAlive(trigger) || app.targetSdk >= (split.targetSdk ?? Infinity)) continue;
    const written = holds('elementsHaveFeatureFlags', api) ? split.featureFlag : undefined;
    const isOn = written === undefined || flagHolds(device, written);
    if (isOn === false) continue;
    const flag = isOn ? undefined : written;
    for (const name of split.adds) {
      const scope = split.targetSdk
        ? ` for apps that target below API ${split.targetSdk} (this one: ${app.targetSdk})`
        : '';
      const text = `Android adds ${shortPermission(name)} to ${shortPermission(split.permission)}${scope}.`;
      const why = [...trigger.why, { text, source: split.source }, ...(flag ? [unknownFlag(flag)] : [])];
      imply(name, flag ? 'conditional' : trigger.status, why, {
        splitFrom: split.permission,
        turnsOn: flag ? flagSwitch(flag) : trigger.turnsOn,
      });
    }
  }
  return [...requests.values()];
}

/** Whether a `maxSdkVersion` drops a request on this release. Zero once meant no limit. */
export function isCappedBelow(api: number, maxSdkVersion: string | undefined): boolean {
  const limit = wholeNumber(maxSdkVersion) ?? Infinity;
  return limit < api && (limit > 0 || holds('zeroMaxSdkIsALimit', api));
}

function isAlive(request: Request): boolean {
  return request.status !== 'dropped';
}

function permissionsForOldTargets(api: number): [name: string, introducedIn: number][] {
  const permissions: [string, number][] = [
    ['WRITE_EXTERNAL_STORAGE', 4],
    ['READ_PHONE_STATE', 4],
  ];
  if (holds('oldTargetsRequestNotifications', api)) permissions.unshift(['POST_NOTIFICATIONS', 33]);
  return permissions;
}

function readRequest(element: PermissionRequest, app: App, device: Device): Request {
  const { api } = device.platform;
  const { name, source } = element;
  const asked = { text: `${app.name} requests ${shortPermission(name)}.`, source };
  const result = (status: Request['status'], ...texts: string[]): Request => ({
    name,
    implicit: false,
    status,
    why: [asked, ...(element.mergeNotes ?? []), ...texts.map((text) => ({ text }))],
  });

  if (name.startsWith('@'))
    return result('dropped', 'Its name is a resource. Android reads only a name that is written out, and drops this.');
  if (element.sdk23 && !holds('sdk23RequestsAreRead', api)) {
    return result('dropped', `It is a <uses-permission-sdk-23>, a tag that ${releaseName(api)} does not know.`);
  }
  const maxSdk = holds('requestsHaveMaxSdk', api) ? element.maxSdkVersion : undefined;
  const minSdk = holds('requestsHaveMinSdk', api) ? element.minSdkVersion : undefined;
  if (isCappedBelow(api, maxSdk)) {
    return result('dropped', `Its maxSdkVersion is ${maxSdk} and the device is API ${api}, so the request is dropped.`);
  }
  if ((wholeNumber(minSdk) ?? 0) > api) {
    return result('dropped', `Its minSdkVersion is ${minSdk} and the device is API ${api}, so the request is dropped.`);
  }
  const unreadLimit = [maxSdk, minSdk].find((limit) => limit !== undefined && wholeNumber(limit) === undefined);
  if (unreadLimit !== undefined)
    return result('conditional', `It is limited by API level to "${unreadLimit}", whose value is not known.`);

  for (const { name: turnsOn, wanted, text } of conditionsOf(element, api)) {
    const value = device.conditions.switches.get(turnsOn);
    if (value === undefined)
      return { ...result('conditional', `That holds only if ${text}, which is not known.`), turnsOn };
    if (value !== wanted) return result('dropped', `That holds only if ${text}, and you have said otherwise.`);
  }
  if (element.maxSdkVersion !== undefined && maxSdk === undefined) {
    return result(
      'made',
      `Its maxSdkVersion is ignored before ${releaseAndLevel(firstLevelOf('requestsHaveMaxSdk'))}.`,
    );
  }
  return result('made');
}

function conditionsOf(
  { requiredFeature, requiredNotFeature, featureElements = [], featureFlag }: PermissionRequest,
  api: number,
): { name: string; wanted: boolean; text: string }[] {
  const hasFeatures = holds('requestsHaveRequiredFeatures', api);
  return [
    ...(hasFeatures && requiredFeature
      ? [{ name: featureSwitch(requiredFeature), wanted: true, text: `the device has ${requiredFeature}` }]
      : []),
    ...(hasFeatures && requiredNotFeature
      ? [{ name: featureSwitch(requiredNotFeature), wanted: false, text: `the device lacks ${requiredNotFeature}` }]
      : []),
    ...(holds('requestsHaveFeatureElements', api) ? featureElements : []).map(({ name, isWanted }) => ({
      name: featureSwitch(name),
      wanted: isWanted,
      text: `the device ${isWanted ? 'has' : 'lacks'} ${name}`,
    })),
    ...(featureFlag && holds('elementsHaveFeatureFlags', api)
      ? [{ name: flagSwitch(featureFlag), wanted: !featureFlag.startsWith('!'), text: describeFlag(featureFlag) }]
      : []),
  ];
}
