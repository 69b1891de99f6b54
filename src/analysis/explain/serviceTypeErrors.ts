import { listed } from '../../base/words';
import type { Facts } from '../../formats/log/wordings/wording';
import { platformPermission, shortPermission } from '../../platform/names';
import { requestLine } from '../../simulation/checks/remedies';
import { isInReach, type PermissionLookUp } from './permissionErrors';
import { attribute, opening, packageOf, simpleName, THE_APP, whoOf, type Possibility, type Reading } from './reading';

const namesIn = (list = ''): string[] => list.match(/[\w.]+\.permission\.[\w.]*\w/g) ?? [];

const permissionOfType = (type: string): string =>
  platformPermission(`FOREGROUND_SERVICE_${type.replace(/[A-Z]/g, '_$&').toUpperCase()}`);

function declaration({ service = '.YourService', type = 'dataSync' }: Facts): string {
  return `${requestLine(permissionOfType(type))}\n<service ${attribute('android:name', service)} ${attribute('android:foregroundServiceType', type)} />`;
}

const FROM_BACKGROUND: Possibility = {
  text: 'The service was started from the background, where while-in-use permissions such as camera, microphone and location do not apply.',
  remedy: 'Start it while an activity is visible, or from a notification that the user taps.',
};

/** The app-op android:project_media, which an ordinary app gets in place of CAPTURE_VIDEO_OUTPUT. */
export const NO_CONSENT: Possibility = {
  text: 'The service went into the foreground before the user agreed to the screen capture.',
  remedy:
    'Launch MediaProjectionManager.createScreenCaptureIntent, and start the service only on RESULT_OK. Ask again for each capture.',
};

/** Of the permissions that would each do, those that an ordinary app can get, if there are any. */
function withinReach(facts: Facts, lookUp: PermissionLookUp): string[] {
  const offered = namesIn(facts.anyOf);
  const inReach = offered.filter((name) => isInReach(lookUp(name).level));
  return inReach.length > 0 ? inReach : offered;
}

function unmet(facts: Facts, lookUp: PermissionLookUp): Possibility[] {
  const [allOf, anyOf] = [namesIn(facts.allOf), withinReach(facts, lookUp)];
  const own = allOf.length > 0 ? allOf : [permissionOfType(facts.type ?? '')];
  const second: Possibility = {
    text: `The app does not yet hold ${listed(anyOf.map(shortPermission), 'or')}.`,
    remedy: 'Request it, and where it is a run-time permission, have it granted before startForeground.',
    snippet: anyOf[0] && requestLine(anyOf[0]),
  };
  return [
    {
      text: `The manifest does not request ${listed(own.map(shortPermission))}.`,
      remedy: 'Add the request.',
      snippet: own.map(requestLine).join('\n'),
    },
    ...(facts.type === 'mediaProjection' ? [NO_CONSENT] : anyOf.length > 0 ? [second] : []),
    ...(facts.whileInUse ? [FROM_BACKGROUND] : []),
  ];
}

function account(
  facts: Facts,
  form: string | undefined,
  service: string,
  lookUp: PermissionLookUp,
): [cause: string, ...Possibility[]] {
  const { type = 'its type', asked, declared } = facts;
  const undeclared = (text: string): Possibility => ({
    text,
    remedy: `Give the service the type${facts.type ? '' : ' that fits its work (dataSync is only an example)'}, and request that type's permission.`,
    snippet: declaration(facts),
  });
  switch (form) {
    case 'permission': {
      const anyOf = withinReach(facts, lookUp).map(shortPermission);
      const own = namesIn(facts.allOf)[0] ?? permissionOfType(type);
      const second =
        type === 'mediaProjection'
          ? "the user's consent (the app-op project_media)"
          : `${anyOf.length > 1 ? 'one of ' : ''}${listed(anyOf, 'or', 9)}`;
      return [
        `${service} has the foregroundServiceType ${type}, which needs ${shortPermission(own)}${anyOf.length > 0 ? ` and ${second}` : ''}.`,
        ...unmet(facts, lookUp),
      ];
    }
    case 'undeclared':
      return [
        `${service} passed startForeground a type${asked ? ` (${asked})` : ''} that its android:foregroundServiceType${declared ? ` (${declared})` : ''} does not list.`,
        undeclared('The manifest and the call name different types.'),
      ];
    case 'projection':
      return [
        'Screen capture needs a running service whose foregroundServiceType is mediaProjection (FOREGROUND_SERVICE_TYPE_MEDIA_PROJECTION).',
        undeclared('No such service is declared.'),
        {
          text: 'The capture began before the service was in the foreground.',
          remedy: "Get the user's consent, call startForeground, and only then getMediaProjection.",
        },
      ];
    case 'boot':
      return [
        `In an app that targets API 35 or later, a service whose foregroundServiceType is ${type} may not start from BOOT_COMPLETED.`,
        {
          text: 'A boot receiver starts it.',
          remedy: 'Schedule the work with WorkManager, or start the service when the user opens the app.',
        },
      ];
    case 'background':
      return [
        `${service} was started from the background, so its foregroundServiceType gives it no location, camera or microphone.`,
        FROM_BACKGROUND,
      ];
    case 'implied':
      return [
        'startForeground threw a SecurityException with no message. The likeliest cause is a missing permission that the foregroundServiceType needs.',
        undeclared("The manifest does not request FOREGROUND_SERVICE, or the permission of the service's type."),
        {
          text: 'The type needs a run-time permission that is not granted.',
          remedy: 'Ask for it before startForeground.',
        },
        FROM_BACKGROUND,
      ];
    case 'time':
      return [
        `${service} has used up the time that its foregroundServiceType (${type}) is allowed.`,
        { text: 'It ran past the limit.', remedy: 'Call stopSelf in onTimeout, and move long work to WorkManager.' },
      ];
    default:
      return [
        `${service} went into the foreground with no type, and an app that targets API 34 or later must set android:foregroundServiceType.`,
        undeclared('Its <service> element has no type, or startForeground was passed 0.'),
      ];
  }
}

export const readServiceTypeError = (facts: Facts, form: string | undefined, lookUp: PermissionLookUp): Reading => {
  const name = facts.service && simpleName(facts.service);
  const [cause, ...possibilities] = account(
    facts,
    form,
    name ?? opening(packageOf(facts) ? `a service of ${packageOf(facts)}` : 'a service'),
    lookUp,
  );
  return {
    title: `${name ?? 'A foreground service'} ${form === 'time' ? 'ran too long' : 'cannot start'}`,
    cause,
    possibilities,
    settledBy: THE_APP,
    permissions: form === 'permission' ? namesIn(facts.allOf) : [],
    refusal: {
      from: name ?? whoOf(facts),
      request: 'startForeground',
      gate: 'Service type check',
      verdict: facts.type ?? 'no type',
      to: 'foreground',
    },
  };
};
