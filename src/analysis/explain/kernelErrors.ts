import type { Facts } from '../../formats/log/wordings/wording';
import { INTERNET, platformPermission } from '../../platform/names';
import { requestLine } from '../../simulation/checks/remedies';
import { opening, THE_APP, whoOf, type Possibility, type Reader } from './reading';

const NO_INTERNET: Possibility = {
  text: 'The installed app does not request INTERNET. A new Flutter project requests it only for development builds.',
  remedy: 'Add the request to the main manifest, and install the app again. If the error stays, uninstall it first.',
  snippet: requestLine(INTERNET),
};
const BLOCKED: Possibility = {
  text: 'A firewall rule stops this uid: Data Saver, battery limits in the background, an always-on VPN or a per-app network switch.',
  remedy: "Check the app's data and battery settings, and retry in the foreground.",
};
const LOCAL_NETWORK: Possibility = {
  text: 'The address is on the local network, and local network protection is on for the app. On Android 16 that is opt-in.',
  remedy: 'On Android 16, request NEARBY_WIFI_DEVICES and ask for it at run time.',
};

const SWITCHED_OFF: Possibility = {
  text: "The device's maker or ROM has a network switch for each app, and it is off.",
  remedy: "Check the app's settings. Catch the exception, since the app cannot fix this.",
};

const OFFLINE: Possibility = {
  text: 'The device is offline, or the name is wrong. This is the likelier cause if the same build works at other times.',
  remedy: 'Handle the failure, and retry.',
};

export const readNetworkError: Reader = (facts, form) => {
  const who = whoOf(facts);
  const refusal = { from: who, request: 'socket()', gate: 'Kernel', verdict: 'INTERNET', to: 'the network' };
  if (form === 'port')
    return {
      title: 'A port may not be bound',
      cause: `The kernel refused to let ${who} listen on a port.`,
      possibilities: [
        {
          text: 'The port is below 1024, and such ports are normally reserved for privileged processes.',
          remedy: 'Use a port of 1024 or above.',
        },
        NO_INTERNET,
      ],
      refusal: { ...refusal, request: 'bind()', verdict: 'refused' },
    };
  const causes: Facts = {
    firewall: `The kernel refused to send ${who}'s packets, although it could make a socket.`,
    lookup: `A host name could not be looked up. Dart gives this error in an app without INTERNET.`,
    webview: `A WebView of ${who} could load only from its cache. That happens in an app without INTERNET.`,
  };
  const reposted = {
    text: 'The page was the result of a form, and going back to it needs the cache.',
    remedy: 'Reload the page.',
  };
  return {
    title: form === 'lookup' ? 'A host name was not found' : 'Network access was denied',
    cause:
      causes[form ?? ''] ??
      `The kernel refused ${who} a network socket. That happens when an app does not hold INTERNET.`,
    doubt: form === 'lookup' ? 'It says the same when the device is offline.' : undefined,
    possibilities:
      form === 'firewall'
        ? [BLOCKED, LOCAL_NETWORK, NO_INTERNET]
        : [NO_INTERNET, form === 'webview' ? reposted : form === 'lookup' ? OFFLINE : SWITCHED_OFF],
    settledBy: THE_APP,
    permissions: [INTERNET],
    refusal: { ...refusal, isDoubtful: form !== undefined },
  };
};

export const SHARED_STORAGE = /^\/(?:storage|sdcard|mnt\/(?:sdcard|user|runtime|ext))/;

function waysIntoStorage(path: string): Possibility[] {
  if (/\/Android\/(?:data|obb)(?:\/|$)/.test(path))
    return [
      {
        text: "From Android 11, an app's folder under Android/data or Android/obb cannot be read or written by other apps.",
        remedy:
          'Have its owner share the file by a content URI. If the folder is your own, get its path from getExternalFilesDir.',
      },
    ];
  const kind = /\.(?:jpe?g|png|gif|webp|heic)$/i.test(path)
    ? 'IMAGES'
    : /\.(?:mp4|mkv|webm|3gp|mov)$/i.test(path)
      ? 'VIDEO'
      : /\.(?:mp3|m4a|ogg|wav|flac|aac|opus)$/i.test(path)
        ? 'AUDIO'
        : undefined;
  const scoped: Possibility = {
    text: 'Scoped storage: an app that targets API 30 or later can open by path only its own files and media that it has permission to read. It can create files only in standard folders such as Download. WRITE_EXTERNAL_STORAGE does not change that.',
    remedy:
      'Let the user pick the file with ACTION_OPEN_DOCUMENT, use MediaStore, or keep it in getExternalFilesDir. MANAGE_EXTERNAL_STORAGE is for file managers.',
  };
  const legacy: Possibility = {
    text: 'The device runs Android 10 or older, or the app targets API 29 or lower, and the storage permission was not granted. An app that targets API 29 also needs android:requestLegacyExternalStorage.',
    remedy: 'Request READ_EXTERNAL_STORAGE or WRITE_EXTERNAL_STORAGE, and ask for it at run time.',
  };
  const media = kind && {
    text: `It is another app's media, and the app does not hold READ_MEDIA_${kind} (READ_EXTERNAL_STORAGE before Android 13, or if it targets API 32 or lower).`,
    remedy: 'Use the photo picker, or request the permission and ask for it at run time.',
    snippet: requestLine(platformPermission(`READ_MEDIA_${kind}`)),
  };
  return [...(media ? [media] : []), scoped, legacy];
}

function waysIntoFile(path: string | undefined, form: string | undefined): Possibility[] {
  const mode = {
    text: 'The permission bits of the file, or of a folder above it, deny this uid and its groups.',
    remedy: 'Look at ls -lZ. If a group may open it, a permission mapped to that gid lets the app in.',
  };
  const policy = {
    text: 'SELinux forbids it. The log then has an avc: line at the same moment.',
    remedy: 'Use an SDK API instead. In a ROM of your own, label the file and allow it.',
  };
  if (!path || SHARED_STORAGE.test(path)) return waysIntoStorage(path ?? '');
  if (form === 'execute')
    return [
      {
        text: 'SELinux does not let an app that targets API 29 or later run a file from its own data folder.',
        remedy: 'Ship it in the APK as lib/ABI/libNAME.so, and run it from nativeLibraryDir.',
      },
      { text: 'The file is not marked executable.', remedy: 'Call File.setExecutable.' },
    ];
  if (path.startsWith('/dev/bus/usb'))
    return [
      {
        text: 'No app may open a USB device by its path.',
        remedy: 'Ask with UsbManager.requestPermission, and use the descriptor from openDevice.',
      },
    ];
  if (/^\/data\/(?:data|user)/.test(path))
    return [
      {
        text: "It is in another app's private folder, or was put there by root or adb with another owner.",
        remedy: 'Get your own folder from getFilesDir, and have other apps share by a content URI.',
      },
      policy,
    ];
  return /^\/(?:proc|sys)/.test(path) ? [policy, mode] : [mode, policy];
}

export const readFileError: Reader = (facts, form) => {
  const [who, path] = [
    whoOf(facts),
    facts.folder ? `/sdcard/${facts.folder}` : facts.path?.trim().replace(/^(?=storage)/, '/'),
  ];
  const isShared = SHARED_STORAGE.test(path ?? '');
  return {
    title: isShared ? 'Access to a file in shared storage was denied' : 'Access to a file was denied',
    cause: `${opening(who)} was refused ${form === 'execute' ? 'permission to run' : 'access to'} ${path ?? 'a file'}${isShared ? ' in shared storage' : ''}.`,
    possibilities: waysIntoFile(path, form),
    settledBy: isShared || !path ? THE_APP : `${THE_APP}, with ls -lZ of the path and the device's policy`,
    refusal: {
      from: who,
      request: form === 'execute' ? 'execve()' : 'open()',
      gate: isShared ? 'Storage' : 'Mode and policy',
      verdict: 'refused',
      to: path ?? 'the file',
    },
  };
};
