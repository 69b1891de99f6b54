import * as v from 'valibot';
import type { InputFile } from '../formats/intake/inputFile';
import { PLACES } from '../platform/partitions';
import { OVERLAY_MODES, type OverlayMode } from '../platform/platform';
import { API_LEVELS } from '../platform/releases';
import { DEED_SCHEMA } from '../simulation/deeds';
import { ALLOWLIST_MODES } from '../simulation/packages/device';

/** Everything on screen follows from these two lists, so replaying them gives the same device. */
export interface Workspace {
  inputs: InputFile[];
  actions: Action[];
}

const text = v.string();
const whole = v.pipe(v.number(), v.integer(), v.minValue(0));

const DEVICE_SETTINGS = v.object({
  /** Null: what the files say, else the newest. */
  api: v.nullable(v.picklist(API_LEVELS)),
  /** For every manifest that has no `<uses-sdk>`. Null: the device's level. */
  targetSdk: v.nullable(whole),
  runtime: v.picklist(['granted', 'denied']),
  /** Null: what the device's files say, else `enforce`. */
  allowlistMode: v.nullable(v.picklist(ALLOWLIST_MODES)),
  isDebuggable: v.boolean(),
  /** The Gradle variant of every project's app that has none of its own. Null: the default. */
  variant: v.nullable(text),
  /** The user whose uids and grants are shown. */
  user: whole,
});

/** What a build or a device would supply for one manifest. Null or absent: the default. */
const APP_SETTINGS = v.object({
  applicationId: v.nullish(text),
  targetSdk: v.nullish(whole),
  signer: v.nullish(text),
  pastSigners: v.nullish(v.array(text)),
  place: v.nullish(v.picklist(PLACES)),
  allowlisted: v.nullish(v.boolean()),
  traits: v.nullish(v.array(text)),
  uid: v.nullish(whole),
  /** The path of the manifest that this one is a library of. */
  libraryOf: v.nullish(text),
  /** It outranks that manifest, as a flavour's or a build type's does. */
  isFlavour: v.nullish(v.boolean()),
  /** Of a project's app: its Gradle variant, and what stands in for each value that its scripts did not give up. */
  variant: v.nullish(text),
  answers: v.nullish(v.record(text, text)),
  /** It is not on the device until an action installs it. */
  isHeldBack: v.nullish(v.boolean()),
});

/** These change what the device is built from, and so hold from the start, wherever they stand in the list. */
const SETTING_SCHEMA = v.variant('type', [
  v.object({ type: v.literal('set-device'), changes: v.partial(DEVICE_SETTINGS) }),
  v.object({ type: v.literal('set-app'), file: text, changes: APP_SETTINGS }),
  v.object({ type: v.literal('set-placeholder'), name: text, value: v.nullable(text) }),
  v.object({ type: v.literal('set-switch'), name: text, value: v.nullable(v.boolean()) }),
  v.object({ type: v.literal('set-overlay'), file: text, mode: v.picklist(OVERLAY_MODES) }),
  /** Gives a binder node of a capture its interface, or its service's name. An empty name takes that back. */
  v.object({ type: v.literal('set-node'), file: text, node: whole, name: text }),
  v.object({ type: v.literal('set-order'), files: v.array(text) }),
]);

/** These happen to the running device, one after another. */
const EVENT_SCHEMA = v.variant('type', [
  v.object({ type: v.literal('install'), file: text, signer: v.optional(text) }),
  DEED_SCHEMA,
]);

export const ACTION_SCHEMA = v.variant('type', [SETTING_SCHEMA, EVENT_SCHEMA]);

export type Action = v.InferOutput<typeof ACTION_SCHEMA>;
export type DeviceEvent = v.InferOutput<typeof EVENT_SCHEMA>;
export type DeviceSettings = v.InferOutput<typeof DEVICE_SETTINGS>;
export type AppSettings = v.InferOutput<typeof APP_SETTINGS>;

export function isEvent(action: Action): action is DeviceEvent {
  return !action.type.startsWith('set-');
}

export interface Settings extends DeviceSettings {
  apps: Map<string, AppSettings>;
  placeholders: Map<string, string>;
  switches: Map<string, boolean>;
  overlayModes: Map<string, OverlayMode>;
  /** Manifests in the order of their first install. Any others follow. */
  order: string[];
}

export function settingsAfter(actions: Action[]): Settings {
  const settings: Settings = {
    api: null,
    targetSdk: null,
    runtime: 'granted',
    allowlistMode: null,
    isDebuggable: true,
    variant: null,
    user: 0,
    apps: new Map(),
    placeholders: new Map(),
    switches: new Map(),
    overlayModes: new Map(),
    order: [],
  };
  const put = <Value>(map: Map<string, Value>, name: string, value: Value | null): unknown =>
    value === null ? map.delete(name) : map.set(name, value);
  for (const action of actions) {
    if (action.type === 'set-device') Object.assign(settings, action.changes);
    if (action.type === 'set-app')
      settings.apps.set(action.file, { ...settings.apps.get(action.file), ...action.changes });
    if (action.type === 'set-placeholder') put(settings.placeholders, action.name, action.value);
    if (action.type === 'set-switch') put(settings.switches, action.name, action.value);
    if (action.type === 'set-overlay') settings.overlayModes.set(action.file, action.mode);
    if (action.type === 'set-order') settings.order = action.files;
  }
  return settings;
}
