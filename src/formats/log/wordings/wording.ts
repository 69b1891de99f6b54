export type ErrorKind =
  | 'permission-missing'
  | 'special-access-off'
  | 'foreground-service-type'
  | 'not-exported'
  | 'uri-not-granted'
  | 'not-visible'
  | 'network-denied'
  | 'file-denied'
  | 'selinux-denied'
  | 'merge-failed'
  | 'install-failed'
  | 'allowlist-missing'
  | 'binder-too-large'
  | 'binder-buffer-full'
  | 'binder-dead'
  | 'binder-frozen'
  | 'binder-no-service'
  | 'binder-proxy-leak'
  | 'binder-wait';

/** What a message states or implies, by the names of the patterns' groups. `permission` may hold several, with spaces. */
export type Facts = Partial<Record<string, string>>;

/** One way in which Android, the kernel, Gradle or a popular wrapper words an error. */
export interface Wording {
  kind: ErrorKind;
  /** Tells apart messages of a kind that have different causes. */
  form?: string;
  /** The line holds one of these, in any case. Each has four characters or more. */
  cues: string[];
  /** And the message matches this. Its named groups become facts. Repetition is bounded, so that no line can stall it. */
  pattern?: RegExp;
  /** Tried for more facts, and free to fail. */
  details?: RegExp[];
  unless?: RegExp;
  /** And a frame of the stack below matches this. */
  inStack?: RegExp;
  /** And none matches this. */
  notInStack?: RegExp;
  implies?: Facts;
  /** How many lines the message may take up. */
  lines?: number;
  /** A line that matches this starts another message. */
  until?: RegExp;
  /** Beside an error of one of these kinds, it only repeats that error. */
  echoes?: ErrorKind[];
  /** Healthy devices log it too. */
  isRoutine?: boolean;
}

/** Gives several wordings their kind. */
export const ofKind = (kind: ErrorKind, wordings: Omit<Wording, 'kind'>[]): Wording[] =>
  wordings.map((wording) => ({ kind, ...wording }));
