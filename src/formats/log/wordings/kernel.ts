import { ofKind } from './wording';

export const SELINUX_WORDINGS = ofKind('selinux-denied', [
  {
    cues: ['avc:'],
    pattern: /avc: {1,4}denied {0,4}\{ ?(?<actions>[\w ]{1,400}?) ?\}/,
    details: [
      /\bcomm="(?<comm>[^"]{1,40})"/,
      /\bscontext=(?<scontext>[\w:,.-]{1,200})/,
      /\btcontext=(?<tcontext>[\w:,.-]{1,200})/,
      /\btclass=(?<tclass>\w{1,60})/,
      /\bpermissive=(?<permissive>1)/,
      /\b(?:path|service|interface|property|name)="?(?<object>[^"\s]{1,300})/,
      /\bioctlcmd=(?<ioctl>\w{1,12})/,
      /\bapp=(?<package>[\w.]{1,200})/,
    ],
    isRoutine: true,
  },
]);

const DENIED = 'Permission denied';
const FORBIDDEN = 'Operation not permitted';

/** A desktop words many of these alike, so the line must bear the marks of a device's log. */
const OFF_DEVICE = /^(?!.*(?:java\.io\.|android|\b[VDIWEF](?:\\?\/\w| {1,2}\S)))|\/dev\/kvm/;

export const NETWORK_WORDINGS = ofKind('network-denied', [
  { form: 'port', cues: ['bind failed: EACCES', `BindException: ${DENIED}`] },
  {
    cues: [
      'socket failed: EPERM',
      'socket failed: EACCES',
      'missing INTERNET permission',
      'getaddrinfo failed: EPERM',
      'getaddrinfo failed: EACCES',
      `SocketException: ${DENIED}`,
      `SocketException: ${FORBIDDEN}`,
      'SocketException: Access denied',
      `icmp open socket: ${DENIED}`,
      `icmp open socket: ${FORBIDDEN}`,
    ],
    unless: /denied: (?:connect|listen|no further)|sun\.nio\.ch/,
  },
  // Dart and Go word it so on every system. A Mac's sandbox gives the same number.
  {
    cues: [`OS Error: ${DENIED}`, `OS Error: ${FORBIDDEN}`, `socket: ${DENIED}`, `socket: ${FORBIDDEN}`],
    pattern: /SocketException|\b(?:dial|listen) (?:tcp|udp)/,
    unless: /^flutter: |\/Users\/|unix/,
  },
  {
    cues: [DENIED, FORBIDDEN],
    pattern:
      /(?:\bsocket\(\)|(?:create|creating|open|opening) (?:\w{1,8} )?socket|socket (?:creation )?(?:failed|error)).{0,24}(?:denied|not permitted)/i,
    unless: OFF_DEVICE,
  },
  // Dart has no other words for it. Java has, so its UnknownHostException is only the network's.
  { form: 'lookup', cues: ['Failed host lookup'], pattern: /errno = 7\b|error = 7\b/, isRoutine: true },
  {
    form: 'firewall',
    cues: [
      'sendto failed: EPERM',
      `sendto failed: ECONNABORTED (${FORBIDDEN})`,
      'connect failed: EPERM',
      'connect failed: EACCES',
    ],
  },
  { form: 'webview', cues: ['net::ERR_CACHE_MISS'] },
]);

const path = (roots: string): RegExp =>
  new RegExp(
    `(?<![\\w.])(?<path>/(?:${roots})(?:/(?:(?! (?:failed|for|with|from|error|errno|open|is|to|-)\\b| - )[^:'"\`()\\n,;\\]]){0,400}|\\b))`,
  );
const ANDROID_PATH = path(
  'storage/(?:emulated|self|sdcard\\d?|ext\\w+|usb\\w*|[\\dA-F]{4}-[\\dA-F]{4})|sdcard|mnt/(?:sdcard|media_rw|user|runtime|ext\\w+)|data/(?:data|user|user_de|app|local|misc|system|media|vendor)|system|vendor|apex',
);
const ANY_PATH = path('[\\w.-]{1,80}');

export const FILE_WORDINGS = ofKind('file-denied', [
  { form: 'execute', cues: [`error=13, ${DENIED}`], pattern: ANDROID_PATH },
  {
    cues: ['failed: EACCES', 'failed: EPERM'],
    pattern: /\b(?:open|mkdir|rename|stat|chmod|access|remove|unlink|symlink|link) failed: E/,
    details: [ANY_PATH],
    echoes: ['file-denied'],
    unless: ANDROID_PATH,
  },
  {
    cues: [
      DENIED,
      FORBIDDEN,
      'EACCES',
      'EPERM',
      'AccessDeniedException',
      'UnauthorizedAccessException',
      'Permission to access file',
    ],
    pattern: ANDROID_PATH,
  },
  { cues: [DENIED, FORBIDDEN], pattern: /(?<![\w/])(?<path>storage\/emulated\/[^:'"()]{1,400})/ },
  {
    form: 'folder',
    cues: ['; allowed directories are'],
    pattern: /Primary directory (?<folder>.{1,200}?) not allowed/,
    echoes: ['file-denied'],
  },
  { cues: [DENIED], pattern: path('dev'), unless: OFF_DEVICE },
  { cues: [DENIED], pattern: path('proc|sys|data|mnt|cache'), unless: OFF_DEVICE, isRoutine: true },
  {
    cues: [`IOException: ${DENIED}`, `IOException: ${FORBIDDEN}`],
    pattern: /UnixFileSystem\.createFileExclusively0/,
    lines: 3,
  },
]);
