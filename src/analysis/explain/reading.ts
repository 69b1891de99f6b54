import { escapeXml } from '../../base/words';
import type { ErrorKind, Facts } from '../../formats/log/wordings/wording';
import type { Particulars } from '../../simulation/binder/stories/plot';

/** Something that may be behind an error, and what to do if it is. */
export interface Possibility {
  text: string;
  remedy: string;
  /** Lines to add. */
  snippet?: string;
}

/** The request, drawn from left to right. It stops at `gate`. */
export interface Refusal {
  from: string;
  request: string;
  gate: string;
  /** What the gate found. */
  verdict: string;
  to: string;
  /** The text does not show that this gate is what stopped it. */
  isDoubtful?: boolean;
}

/** A binder story, and what the log knows of its cast. */
export interface StoryCue extends Particulars {
  id: string;
}

/** What an error's text alone shows. */
export interface Reading {
  /** Where the facts say more than the wording did. */
  kind?: ErrorKind;
  title: string;
  cause: string;
  /** What the text leaves open, to follow the cause until a file settles it. */
  doubt?: string;
  /** The likeliest first. Where the text leaves no doubt there is one. */
  possibilities: Possibility[];
  /** The file that would tell them apart. */
  settledBy?: string;
  /** Any one of them would do, unless the cause says otherwise. */
  permissions?: string[];
  refusal: Refusal;
  story?: StoryCue;
}

export type Reader = (facts: Facts, form: string | undefined) => Reading;

export const THE_APP = "the app's project, manifest or APK";

export const packageOf = (facts: Facts): string | undefined => facts.package ?? facts.process;

const KNOWN_UIDS: Facts = { 0: 'root', 1000: 'the system', 2000: 'the adb shell' };

export function whoOf(facts: Facts): string {
  const known = facts.uid === undefined ? undefined : KNOWN_UIDS[Number(facts.uid)];
  return (
    facts.package ??
    (known
      ? `${known} (uid ${facts.uid})`
      : (facts.process ?? (facts.uid ? `the app with uid ${facts.uid}` : 'the app')))
  );
}

/** A package's name keeps its case at the start of a sentence. */
export const opening = (words: string): string =>
  words.replace(/^(?:the|a) /, (start) => start[0]?.toUpperCase() + start.slice(1));

export const simpleName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** `android.net.ConnectivityManager.getActiveNetwork` is `ConnectivityManager.getActiveNetwork`. */
export const shortMethod = (frame: string): string => frame.split('.').slice(-2).join('.').replaceAll('$', '.');

export const binderMethodOf = (facts: Facts): string | undefined =>
  facts.interface && [simpleName(facts.interface), facts.method].filter(Boolean).join('.');

/** What was called, as the app's author would know it, and as it crossed binder. */
export function callOf(facts: Facts): string | undefined {
  const [entry, api] = [facts.entry ?? facts.api, facts.api].map((frame) => frame && shortMethod(frame));
  const inner = binderMethodOf(facts) ?? api ?? facts.named;
  return entry && inner !== entry ? `${entry} (${inner})` : inner;
}

/** By its name, an activity that the launcher or a browser starts. Unexported, it would install and never open. */
export const isEntrance = (component = ''): boolean => /(?:Main|Launch|Splash|Redirect)\w*Activity$/.test(component);

export const attribute = (name: string, value: string): string => `${name}="${escapeXml(value)}"`;
