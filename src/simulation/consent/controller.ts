// The permission controller: what becomes of a call to requestPermissions, by release and target.

import { groupLabel } from '../../platform/consent/labels';
import { platformPermission, shortPermission } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { firstLevelOf, holds, type Rule } from '../../platform/rules';
import type { App, Permission } from '../packages/device';
import type { Request } from '../packages/requests';
import type { Prompt, Refusal, Setting } from '../packages/verdict';

/** A run-time permission that an app asks for, among all that it requests on this release. */
export interface Asking {
  api: number;
  app: App;
  permission: Permission;
  requests: ReadonlyMap<string, Request>;
}

/** What the user is shown: a dialog, a page in Settings, or nothing. */
export type Route = { notes: string[] } & (
  { prompt: Prompt } | { setting: Omit<Setting, 'isOn'> } | { refusal: Refusal }
);

const OLD_STORAGE = ['READ_EXTERNAL_STORAGE', 'WRITE_EXTERNAL_STORAGE'];
const VISUAL_MEDIA = ['READ_MEDIA_IMAGES', 'READ_MEDIA_VIDEO'];
export const MEDIA = [...VISUAL_MEDIA, 'READ_MEDIA_AUDIO'];
const SELECTED = 'READ_MEDIA_VISUAL_USER_SELECTED';
const HEALTH_BACKGROUND = 'health.READ_HEALTH_DATA_IN_BACKGROUND';

/** For each background permission, those of which it needs one. */
export const FOREGROUNDS = new Map([
  ['ACCESS_BACKGROUND_LOCATION', ['ACCESS_COARSE_LOCATION', 'ACCESS_FINE_LOCATION']],
  ['BODY_SENSORS_BACKGROUND', ['BODY_SENSORS']],
]);

export const PRIVACY_ACTION = 'android.intent.action.VIEW_PERMISSION_USAGE';
export const PRIVACY_CATEGORY = 'android.intent.category.HEALTH_PERMISSIONS';

/** A rule that came with a release, and binds only the apps that target that release. */
export const binds = (rule: Rule, api: number, { targetSdk }: Pick<App, 'targetSdk'>): boolean =>
  holds(rule, api) && targetSdk >= firstLevelOf(rule);

const requestOf = ({ requests }: Asking, name: string): Request | undefined => {
  const request = requests.get(platformPermission(name));
  return request?.status === 'dropped' ? undefined : request;
};
const asksForAny = (asking: Asking, names: string[]): boolean => names.some((name) => requestOf(asking, name));
const refuse = (refusal: Refusal, text: string): Route => ({ refusal, notes: [text] });

function dialog({ permission }: Asking, notes: (string | false)[], changes: Partial<Prompt> = {}): Route {
  return {
    prompt: { group: groupLabel(permission.permissionGroup, permission.name), shownBy: 'app', ...changes },
    notes: notes.filter((note) => note !== false),
  };
}

function storageRoute(asking: Asking, name: string): Route {
  const { api, app } = asking;
  if (binds('mediaReplacesStorage', api, app))
    return refuse(
      'old-storage',
      `The app targets API ${app.targetSdk}, so ${releaseName(api)} refuses the request with no dialog. The READ_MEDIA permissions take its place.`,
    );
  return dialog(asking, [
    holds('mediaReplacesStorage', api) && 'One dialog covers it and the READ_MEDIA permissions.',
    name === 'WRITE_EXTERNAL_STORAGE' &&
      binds('storageIsServedByMediaProvider', api, app) &&
      'With this target it allows no more than READ_EXTERNAL_STORAGE does.',
  ]);
}

function mediaRoute(asking: Asking, name: string): Route {
  const { api, app } = asking;
  if (!binds('mediaReplacesStorage', api, app))
    return dialog(asking, ['Below target 33, one dialog covers all storage and media.'], { group: 'Storage' });
  if (name === 'READ_MEDIA_AUDIO' || !holds('mediaAccessCanBePartial', api)) return dialog(asking, []);
  const namesSelection = requestOf(asking, SELECTED)?.implicit === false;
  if (namesSelection && !asksForAny(asking, VISUAL_MEDIA))
    return refuse(
      'selection-alone',
      'Without READ_MEDIA_IMAGES or READ_MEDIA_VIDEO, a request for it is refused with no dialog.',
    );
  const isPartial = namesSelection || binds('mediaAccessCanBePartial', api, app);
  return dialog(asking, [
    isPartial && `The user may pick only some photos and videos, which grants ${SELECTED} and not the whole library.`,
  ]);
}

function backgroundRoute(asking: Asking, foregrounds: string[]): Route {
  const { api, app } = asking;
  if (!asksForAny(asking, foregrounds))
    return refuse(
      'no-foreground',
      `The app does not request ${foregrounds.join(' or ')}, so a request for background access is refused with no dialog.`,
    );
  if (!holds('backgroundIsSetInSettings', api)) return dialog(asking, ['The dialog offers "Allow all the time".']);
  const rule = foregrounds.includes('BODY_SENSORS') ? 'sensorsHaveBackground' : 'backgroundIsSetInSettings';
  return {
    setting: {
      name: `${groupLabel(asking.permission.permissionGroup, asking.permission.name)}: Allow all the time`,
      isOnByDefault: false,
      action: 'android.settings.APPLICATION_DETAILS_SETTINGS',
    },
    notes: [
      binds(rule, api, app)
        ? 'No dialog offers it. The app must ask for it alone, once it has foreground access, and the user lands in Settings. Asking for both at once voids the whole request.'
        : 'The foreground dialog links to that page of Settings.',
    ],
  };
}

function healthRoute(asking: Asking, name: string): Route {
  const hasPrivacyActivity = asking.app.components.some(
    ({ kind, filters }) =>
      kind.startsWith('activity') &&
      filters?.some(
        ({ actions, categories }) => actions.includes(PRIVACY_ACTION) && categories.includes(PRIVACY_CATEGORY),
      ),
  );
  const isExcused = asking.app.packaging?.isForWatch && holds('healthReplacesSensors', asking.api);
  // A device's record holds no intent filters.
  if (!hasPrivacyActivity && !isExcused && asking.app.queries && !requestOf(asking, name)?.implicit)
    return refuse(
      'no-privacy-activity',
      'Health Connect closes without asking, because the app has no activity that shows its privacy policy.',
    );
  const reads = [...asking.requests.keys()].filter((each) => /\.health\.READ_(?!HEALTH_DATA_)/.test(each));
  if (name === HEALTH_BACKGROUND && reads.length === 0 && !requestOf(asking, name)?.implicit)
    return refuse('no-foreground', 'The app requests no kind of health data to read, so it is not offered.');
  return dialog(asking, ['Health Connect asks, on a screen of its own.'], { shownBy: 'health-connect' });
}

export function routeOf(asking: Asking): Route {
  const { api, app, permission } = asking;
  const name = shortPermission(permission.name);
  const foregrounds = FOREGROUNDS.get(name);
  const isMedia = [...MEDIA, SELECTED, 'ACCESS_MEDIA_LOCATION'].includes(name) && holds('mediaReplacesStorage', api);
  if (OLD_STORAGE.includes(name)) return storageRoute(asking, name);
  if (isMedia) return mediaRoute(asking, name);
  if (foregrounds) return backgroundRoute(asking, foregrounds);
  if (permission.permissionGroup === 'android.permission-group.HEALTH') return healthRoute(asking, name);
  if (name === 'POST_NOTIFICATIONS' && !binds('notificationsNeedPermission', api, app))
    return dialog(
      asking,
      ['Its own request would be ignored. The system asks once, when it has made a channel and starts an activity.'],
      { shownBy: 'system' },
    );
  return dialog(asking, [
    name === 'ACCESS_FINE_LOCATION' &&
      binds('locationCanBeApproximate', api, app) &&
      'The user may allow only approximate location, so ask for ACCESS_COARSE_LOCATION in the same call.',
  ]);
}
