import { ownValue } from '../../base/collections';
import { listed } from '../../base/words';
import type { Facts } from '../../formats/log/wordings/wording';
import { attribute, opening, THE_APP, whoOf, type Possibility, type Reader } from './reading';

export const readExportError: Reader = (facts, form) => {
  const [who, target = 'a component of another app'] = [
    whoOf(facts),
    facts.component?.replace(/^\//, '') ?? facts.provider ?? facts.action,
  ];
  const unexported: Possibility = {
    text: 'Its manifest entry says android:exported="false", or has no intent filter and so defaults to that.',
    remedy:
      'If it is yours and meant for other apps, export it. If not, use a component or action that its app does export.',
    snippet: 'android:exported="true"',
  };
  if (form === 'receiver-flag')
    return {
      title: 'A receiver does not say whether it is exported',
      cause: `${opening(who)} targets API 34 or later, where registerReceiver needs RECEIVER_EXPORTED or RECEIVER_NOT_EXPORTED.`,
      possibilities: [
        {
          text: `The call${facts.caller ? ` in ${facts.caller}` : ''} passes neither flag.`,
          remedy: 'Pass one, or update the library that makes the call.',
          snippet: 'ContextCompat.registerReceiver(context, receiver, filter, ContextCompat.RECEIVER_NOT_EXPORTED)',
        },
      ],
      refusal: { from: who, request: 'registerReceiver', gate: 'Export check', verdict: 'no flag', to: 'broadcasts' },
    };
  if (form === 'registered')
    return {
      title: 'A receiver is not exported',
      cause: `A broadcast${facts.action ? ` (${facts.action})` : ''} from ${who} was not delivered to ${facts.owner ?? 'another app'}, whose receiver is not exported.`,
      possibilities: [
        {
          text: 'The receiver was registered at run time with RECEIVER_NOT_EXPORTED.',
          remedy: 'If it should get broadcasts from other apps, register it with RECEIVER_EXPORTED.',
          snippet: 'ContextCompat.registerReceiver(context, receiver, filter, ContextCompat.RECEIVER_EXPORTED)',
        },
      ],
      refusal: {
        from: who,
        request: 'broadcast',
        gate: 'Export check',
        verdict: 'not exported',
        to: facts.owner ?? target,
      },
    };
  const guarded = {
    text: 'It is guarded by a permission that the caller does not hold.',
    remedy: 'Request the permission that its android:permission names.',
  };
  return {
    title: form === 'bind' ? 'A service refuses to be bound' : 'A component is not exported',
    cause:
      form === 'bind'
        ? `${opening(who)} may not bind to ${target}: it is not exported, or it needs a permission.`
        : `${opening(who)} tried to reach ${target}, which is not exported, so only its own app${facts.ownerUid ? ` (uid ${facts.ownerUid})` : ''} may.`,
    possibilities: [
      unexported,
      ...(form === 'bind' ? [guarded] : []),
      ...(facts.provider
        ? [
            {
              text: 'The provider is meant to be used through a temporary URI permission, which was not granted or has expired.',
              remedy: GRANT,
            },
          ]
        : []),
    ],
    settledBy: 'the manifest or APK of the app that has the component',
    refusal: {
      from: who,
      request: facts.provider ? 'open' : form === 'bind' ? 'bind' : 'start',
      gate: 'Export check',
      verdict: 'not exported',
      to: target,
    },
  };
};

const GRANT =
  'Send the URI with FLAG_GRANT_READ_URI_PERMISSION, as the data or ClipData of the intent, from a provider with android:grantUriPermissions="true".';

const NOT_GRANTED: Possibility = {
  text: 'The intent that carried the URI granted no access to it. The share sheet needs the grant too, to show its preview.',
  remedy: GRANT,
  snippet: 'intent.clipData = ClipData.newRawUri("", uri)\nintent.addFlags(Intent.FLAG_GRANT_READ_URI_PERMISSION)',
};
const ENDED: Possibility = {
  text: 'The grant expired when the activity that received it finished, and the URI was used later.',
  remedy: 'Copy the content at once, or pick it with ACTION_OPEN_DOCUMENT and keep the grant.',
  snippet: 'contentResolver.takePersistableUriPermission(uri, Intent.FLAG_GRANT_READ_URI_PERMISSION)',
};

const NO_GRANTS: Possibility = {
  text: 'A file:// URI has no provider, and so no grant.',
  remedy: 'Make the call only where the scheme is content.',
};

const URI_ACCOUNTS: Record<string, (who: string, uri: string) => [cause: string, ...Possibility[]]> = {
  document: (who, uri) => [
    `${who} holds no grant for the document ${uri}, and no manifest permission can replace one.`,
    ENDED,
    NOT_GRANTED,
  ],
  implied: (who) => [
    `${who} got a SecurityException with no message when it used a content URI. The likeliest cause is that it has no grant for that URI.`,
    ENDED,
    NOT_GRANTED,
  ],
  ungrantable: (_, uri) => [
    `The provider of ${uri} does not let its URIs be granted.`,
    {
      text: 'Its manifest entry has no android:grantUriPermissions.',
      remedy: 'Add it to the <provider>.',
      snippet: 'android:grantUriPermissions="true"',
    },
  ],
  'no-flags': (who, uri) => [`${who} sent ${uri} to another app with no flag that grants access to it.`, NOT_GRANTED],
  picker: (who, uri) => [`${who} does not hold the photo picker's grant for ${uri}.`, ENDED],
  persist: (who, uri) => [
    `${who} called takePersistableUriPermission for ${uri}, but was offered no persistable grant.`,
    ...(uri.startsWith('file:') ? [NO_GRANTS] : []),
    {
      text: 'The URI came from ACTION_GET_CONTENT, ACTION_PICK or a share, whose grants are usually not persistable.',
      remedy:
        'Pick it with ACTION_OPEN_DOCUMENT, which offers FLAG_GRANT_PERSISTABLE_URI_PERMISSION, or copy the content.',
    },
    {
      text: 'It took more than was offered, such as write access to what it may only read.',
      remedy: 'Take only the flags of the result intent, such as FLAG_GRANT_READ_URI_PERMISSION.',
    },
  ],
  'pass-on': (who, uri) => [`${who} tried to pass on ${uri}, for which it holds no grant itself.`, ENDED, NOT_GRANTED],
  media: (who, uri) => [
    `${who} may not use ${uri}: the item is another app's, and no grant covers it.`,
    {
      text: 'It changes an item that it did not create.',
      remedy: 'Ask with MediaStore.createWriteRequest or createDeleteRequest, or catch RecoverableSecurityException.',
    },
    {
      text: 'It reads an item without READ_MEDIA_IMAGES, READ_MEDIA_VIDEO or READ_MEDIA_AUDIO, or one that the user did not select.',
      remedy: 'Use the photo picker, or request the permission for that kind of media.',
    },
    ENDED,
  ],
  file: (who, uri) => [
    `${who} sent ${uri} to another app. An app that targets API 24 or later may not share a file:// URI.`,
    {
      ...NOT_GRANTED,
      text: 'The URI was made with Uri.fromFile.',
      remedy: `Make it with FileProvider.getUriForFile. ${GRANT}`,
    },
  ],
};

export const readUriError: Reader = (facts, form) => {
  const [who, uri = 'a content URI'] = [whoOf(facts), facts.uri];
  const [cause, ...possibilities] = ownValue(URI_ACCOUNTS, form ?? '')?.(opening(who), uri) ?? [
    `${opening(who)} used ${uri} with no grant for it, and its provider${facts.provider ? `, ${facts.provider},` : ''} is not exported.`,
    NOT_GRANTED,
    ENDED,
  ];
  return {
    title: 'A URI was not granted',
    cause,
    possibilities,
    refusal: {
      from: who,
      request: 'open the URI',
      gate: 'URI grant',
      verdict: 'none held',
      to: facts.uri?.split('/')[2] || 'provider',
    },
  };
};

function queryFor(facts: Facts): string {
  const { authority, scheme, action, component, target = component?.split('/')[0], targets = target } = facts;
  if (authority) return `<provider ${attribute('android:authorities', authority)} />`;
  if (targets)
    return targets
      .split(' ')
      .slice(0, 8)
      .map((name) => `<package ${attribute('android:name', name)} />`)
      .join('\n    ');
  const data = scheme ? `\n        <data ${attribute('android:scheme', scheme)} />` : '';
  return `<intent>\n        <action ${attribute('android:name', action ?? 'android.intent.action.VIEW')} />${data}\n    </intent>`;
}

export const readVisibilityError: Reader = (facts, form) => {
  const who = form === 'service' ? (facts.process ?? 'the app') : whoOf(facts);
  const through = facts.action && (facts.component ?? facts.target) ? ` (${facts.action})` : '';
  const sought =
    (facts.targets && listed(facts.targets.split(' '))) ??
    facts.authority ??
    facts.component ??
    facts.target ??
    facts.action ??
    (facts.scheme ? `an app for ${facts.scheme}: links` : form === 'package' ? 'a package' : 'the service');
  const hidden: Possibility = {
    text: 'An app that targets API 30 or later can see most other apps only if its <queries> element matches them.',
    remedy: 'If the app needs it, add this beside <application>.',
    snippet: `<queries>\n    ${queryFor(form === 'package' ? { target: 'the.other.app', ...facts } : facts)}\n</queries>`,
  };
  const isSure = form === 'filtered';
  return {
    title: isSure ? 'A package is hidden from the app' : `${opening(sought)} was not found`,
    cause: isSure
      ? `Package visibility hid ${sought} from ${who}, which has no <queries> entry that matches it.`
      : `${opening(who)} looked for ${sought}${through} and found nothing.`,
    doubt: isSure ? undefined : 'Either it is hidden because no <queries> entry matches it, or it is not installed.',
    possibilities: isSure
      ? [hidden]
      : [
          hidden,
          {
            text: 'It is not installed, or has another name.',
            remedy: 'Check with adb shell pm list packages, and handle its absence.',
          },
        ],
    settledBy: isSure ? undefined : THE_APP,
    refusal: {
      from: who,
      request: 'look it up',
      gate: 'Package visibility',
      verdict: isSure ? 'hidden' : 'not found',
      to: sought,
      isDoubtful: !isSure,
    },
  };
};
