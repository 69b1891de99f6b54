import { unique } from '../../base/collections';
import type { Facts } from './wordings/wording';

const NAME = String.raw`[a-z]\w{0,60}(?:\.\w{1,60}){1,12}`;

/** What messages of many kinds state in the same words. The first pattern to give a fact wins. */
const COMMON = [
  new RegExp(String.raw`ProcessRecord\{\w{1,12} \d{1,8}:(?<package>${NAME})`),
  new RegExp(String.raw`Killing \d{1,8}:(?<package>${NAME})`),
  new RegExp(
    String.raw`\b(?:[Cc]aller|[Pp]ackage|packageName =|pkg|to) "?(?<package>${NAME})"?(?=[ ,]|$)(?<!\.permission\.\S{1,80})(?<!\bto \S{1,200})`,
  ),
  new RegExp(String.raw`SecurityException: (?<package>${NAME}) (?:was not granted|from uid|has no)`),
  new RegExp(String.raw`Unable to start activity ComponentInfo\{(?<package>${NAME})/`),
  /Unable to (?:start|create) service (?<service>[\w.$]{1,300})/,
  /\bcmp=(?<component>[\w.]{1,200}\/[\w.$]{1,300})/,
  /Accessing service (?:ComponentInfo\{)?(?<component>[\w.]{1,200}\/[\w.$]{1,300})/,
  /(?:opening provider|Denial: (?:reading|writing)) (?<provider>[\w.$]{1,300})/,
  /\bact=(?<action>[\w.]{1,200})/,
  /\bpkg=(?<target>[\w.]{1,200})/,
  /(?<uri>content:\/\/[^\s,;]{1,400})/,
  /(?:\buid[= ]|Neither user |\bUID |The user )(?<uid>\d{1,9})/,
  /targetSDK=(?<targetSdk>\d{1,5})/,
  /(?<revoked>with revoked permission)/,
];

export function factsBy(patterns: RegExp[], text: string): Facts {
  const facts: Facts = {};
  for (const pattern of patterns)
    for (const [name, value] of Object.entries(pattern.exec(text)?.groups ?? {})) if (value) facts[name] ??= value;
  return facts;
}

export const commonFacts = (message: string): Facts => factsBy(COMMON, message);

const FULL_NAME = /(?<![\w.])(?:[a-z]\w{0,60}\.){1,10}permissions?\.(?:[a-z]{1,20}\.)?[A-Za-z]\w{1,100}(?![\w(])/g;
const UPPER = '[A-Z][A-Z\\d]{1,30}(?:_[A-Z\\d]{1,30}){0,8}';
const DEMANDED = new RegExp(
  `\\b(?:[Rr]equires?:?|[Nn]eeds?|has|have|hold|lacks|[Mm]issing|permissions?:?|or|and) (?:the )?(?<name>(?:[a-z]\\w{0,60}\\.){0,10}${UPPER})\\b(?!\\.\\w)`,
  'g',
);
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
  const demanded = [...message.matchAll(DEMANDED)].flatMap(({ groups }) => groups?.name ?? []);
  return unique(
    demanded.filter((name) => !NO_PERMISSION.test(name) && (isSure || message.includes(`${name} permission`))),
  );
}
