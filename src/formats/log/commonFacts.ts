import { unique } from '../../base/collections';
import type { Facts } from './wordings/wording';

const NAME = String.raw`[a-z]\w{0,60}(?:\.\w{1,60}){1,12}`;

/** What messages of many kinds state in the same words. The first pattern to give a fact wins. */
const COMMON = [
  new RegExp(String.raw`ProcessRecord\{\w{1,12} \d{1,8}:(?<package>${NAME})`),
  new RegExp(String.raw`Killing \d{1,8}: ?(?<package>${NAME})`),
  new RegExp(
    String.raw`\b(?:[Cc]aller|[Pp]ackage|packageName =|broadcast from) "?(?<package>${NAME})"?(?=[ ,]|$)(?<!\.permission\.\S{1,80})`,
  ),
  new RegExp(String.raw`SecurityException: (?<package>${NAME}) (?:was not granted|from uid|has no)`),
  new RegExp(String.raw`\bdue to sender (?<package>${NAME})`),
  new RegExp(String.raw`Unable to start activity ComponentInfo\{(?<package>${NAME})/`),
  /Unable to (?:start|create) service (?<service>[\w.$]{1,300})/,
  /(?<!exported from )(?:\buid ?[= ] ?|Neither user |\bUID |The user )(?<uid>\d{1,9})/,
  /targetSDK=(?<targetSdk>\d{1,5})/,
  /(?<revoked>with revoked permission)/,
];

/** What was asked for. A wrapper names the intent that was being handled, so these are read from the innermost message. */
const SOUGHT = [
  /(?:Denial: |Exception: |Service )(?<named>[a-z]{2,20}[A-Z]\w{1,80})(?:\(\))?(?: from pid|: |$)/,
  /\bcmp=(?<component>[\w.]{0,200}\/[\w.$]{1,300})/,
  /Accessing service (?:ComponentInfo\{)?(?<component>[\w.]{1,200}\/[\w.$]{1,300})/,
  /(?:opening provider|Denial: (?:reading|writing)) (?<provider>[\w.$]{1,300})/,
  /\bact=(?<action>[\w.]{1,200})/,
  /\bpkg=(?<target>[\w.]{1,200})/,
  /(?<uri>content:\/\/[^\s,;'\x22`]{1,400})/,
  / Uri (?:\d{1,3} @ )?(?<uri>file:\/\/[^\s\x22]{1,400})/,
];

export function factsBy(patterns: RegExp[], text: string): Facts {
  const facts: Facts = {};
  for (const pattern of patterns)
    for (const [name, value] of Object.entries(pattern.exec(text)?.groups ?? {})) if (value) facts[name] ??= value;
  return facts;
}

export function commonFacts(message: string): Facts {
  const inner = /^.{0,900}?(?:Unable to \w+|Error receiving|Failure delivering) .{1,900}?Exception: /.exec(message)?.[0]
    .length;
  return { ...factsBy(COMMON, message), ...factsBy(SOUGHT, message.slice(inner)) };
}

const FULL_NAME = /(?<![\w.])(?:[a-z]\w{0,60}\.){1,10}permissions?\.(?:[a-z]{1,20}\.)?[A-Za-z]\w{1,100}(?![\w(])/g;
const UPPER = '[A-Z][A-Z\\d]{1,30}(?:_[A-Z\\d]{1,30}){0,8}';
const DEMANDED = new RegExp(
  `\\b(?:[Rr]equires?:?|[Nn]eeds?|has|have|hold|lacks|[Mm]issing|[Pp]ermissions?:?|or|and) (?:the )?(?<name>(?:[a-z]\\w{0,60}\\.){0,10}${UPPER})\\b(?!\\.\\w)`,
  'g',
);
const LEADING = new RegExp(`(?<![\\w.])(?<name>${UPPER}) permission`, 'g');
/** An app's own permission may have any name. */
const CUSTOM = /(?:\) requires|\d requires|without permission) (?<name>[a-z]\w{0,60}(?:\.\w{1,60}){1,12})/g;
/** Capitals that stand where a permission's name might. */
const NO_PERMISSION =
  /^(?:UID|PID|URI|API|SDK|USB|SMS|GPS|ID|FGS|SYSTEM|NULL|E[A-Z]{3,6}$|(?:ACTION|FLAG|TYPE|RECEIVER|ERROR|OP)_)|\.action\./;

/** The permissions that a message says are wanted, in its order. */
export function permissionsNamed(message: string): string[] {
  const full = [...message.matchAll(FULL_NAME)]
    .map(([name]) => name)
    .filter((name) => /\.[A-Z]\w*$/.test(name) && !/\.[A-Z][a-z]\w*$/.test(name));
  if (full.length > 0) return unique(full);
  const isSure = /SecurityException|Permission [Dd]enial|nor current process/.test(message);
  const demanded = [DEMANDED, ...(isSure ? [LEADING, CUSTOM] : [])].flatMap((pattern) =>
    [...message.matchAll(pattern)].flatMap(({ groups }) => groups?.name ?? []),
  );
  return unique(
    demanded.filter((name) => !NO_PERMISSION.test(name) && (isSure || message.includes(`${name} permission`))),
  );
}
