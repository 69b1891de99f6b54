/** What a thread's stack shows it doing. */
export interface Activity {
  /** To follow "is". Absent where the stack does not tell. */
  doing?: string;
  isIdle: boolean;
  /** The innermost Java method. */
  method?: string;
  /** The innermost frame that is not of Android, its runtime or an HTTP client. */
  ownFrame?: string;
}

const PLATFORM =
  /^at (?:android|androidx|com\.android\.(?:internal|okhttp|org)|dalvik|java|javax|jdk|kotlin|kotlinx|libcore|okhttp3|okio|sun)\./;
const SOCKET =
  /^at (?:java\.net\.|sun\.nio\.ch\.\w*(?:Socket|Net\b)|com\.android\.org\.conscrypt\.|android\.net\.LocalSocket)/;
const [FILE_IO, NETWORK_IO] = ['doing file I/O', 'doing network I/O'];

// By the innermost Java frame.
const WAITS: [RegExp, string][] = [
  [/^at java\.lang\.(?:VM)?Thread\.sleep/, 'sleeping'],
  [/^at (?:java\.lang\.Object\.wait|[\w.]+\.Unsafe\.park)/, 'waiting for another thread'],
];
const NATIVE_METHODS: [RegExp, string][] = [
  [SOCKET, NETWORK_IO],
  [/^at android\.database\.sqlite\./, 'using a database'],
  [/^at (?:libcore\.io\.|java\.io\.\w*File|sun\.nio\.(?:fs\.|ch\.File))/, FILE_IO],
];
// By the innermost native frames.
const SYSTEM_CALLS: [RegExp, string][] = [
  [/^native: _*(?:clock_nano|nano|u)?sleep /, 'sleeping'],
  [/^native: _*(?:fsync|fdatasync|openat|pread64|pwrite64) /, FILE_IO],
  [/^native: pthread_(?:cond_\w*wait|join) /, 'waiting for another thread'],
];
const TOP_FRAMES = 4;

const firstMatch = (table: [RegExp, string][], frames: string[]): string | undefined =>
  table.find(([pattern]) => frames.some((frame) => pattern.test(frame)))?.[1];

export const methodOf = (frame: string | undefined): string | undefined => /^at ([^(]+)/.exec(frame ?? '')?.[1];

function doingIn(java: string[], native: string[], isBlocked: boolean): string | undefined {
  const top = java.slice(0, 1);
  const waiting = firstMatch(WAITS, top);
  if (waiting) return waiting;
  if (isBlocked) return 'waiting for a lock';
  if (native.some((frame) => frame.includes('Heap::WaitForGc'))) return 'waiting for the garbage collector';
  // Only a method that is written in Java has a line number.
  if (/:\d+\)$/.test(top[0] ?? '')) return 'running';
  const doing = firstMatch(NATIVE_METHODS, top) ?? firstMatch(SYSTEM_CALLS, native.slice(0, TOP_FRAMES));
  // Files and sockets share libcore's system calls.
  return doing === FILE_IO && java.some((frame) => SOCKET.test(frame)) ? NETWORK_IO : doing;
}

export function activityIn(frames: string[]): Activity {
  const java = frames.filter((frame) => frame.startsWith('at '));
  const native = frames.filter((frame) => frame.startsWith('native: '));
  const method = methodOf(java[0]);
  // The looper also runs native callbacks from inside its poll, so the native frames must agree.
  const isIdle =
    method === 'android.os.MessageQueue.nativePollOnce' &&
    (native.length === 0 || native.some((frame) => frame.includes('epoll_')));
  const isBlocked = frames.some((frame) => frame.startsWith('- waiting to lock'));
  return {
    doing: isIdle ? 'idle' : doingIn(java, native, isBlocked),
    isIdle,
    method,
    ownFrame: java.find((frame) => !PLATFORM.test(frame)),
  };
}

/** As in "sleeping at Notes.java:12", to follow "is". Undefined where there is no stack. */
export function describeActivity(frames: string[]): string | undefined {
  if (frames.length === 0) return undefined;
  const { doing, method, ownFrame } = activityIn(frames);
  // An obfuscated frame's file is no help in finding it.
  const place = /\((\w+\.(?:java|kt):\d+)\)$/.exec(ownFrame ?? '')?.[1] ?? methodOf(ownFrame);
  if (doing) return place ? `${doing} at ${place}` : method ? `${doing} in ${method}` : doing;
  return `in ${method ?? 'native code'}${place && methodOf(ownFrame) !== method ? `, called from ${place}` : ''}`;
}
