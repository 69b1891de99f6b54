import type { Reason } from '../../base/source';
import { truthOf, type PathPattern } from '../../formats/app/manifest/components';
import type { Component } from '../../formats/app/manifest/manifest';
import { isPrivilegedPlace } from '../../platform/partitions';
import { holds } from '../../platform/rules';
import type { App } from '../packages/device';

export interface Exposure {
  /** Undefined when a resource or a placeholder decides. */
  isExported: boolean | undefined;
  reason: Reason;
}

const FIRST_TARGET_WITH_PRIVATE_PROVIDERS = 17;

export function exposureOf(
  api: number,
  { targetSdk, place }: Pick<App, 'targetSdk'> & Partial<Pick<App, 'place'>>,
  { kind, name, exported, actions, singleUser, source }: Component,
): Exposure {
  const exposure = (isExported: boolean | undefined, text: string): Exposure => ({
    isExported,
    reason: { text: `${name} ${text}.`, source },
  });
  if (
    place &&
    !isPrivilegedPlace(place) &&
    !kind.startsWith('activity') &&
    truthOf(singleUser ?? '') &&
    holds('singleUserHidesComponents', api)
  )
    return exposure(false, 'is singleUser, which only a privileged app may export');
  if (exported !== undefined) {
    const isExported = truthOf(exported);
    return exposure(
      isExported,
      isExported === undefined
        ? `is exported if "${exported}" is true, which is not known`
        : `is marked as ${isExported ? '' : 'not '}exported`,
    );
  }
  if (kind !== 'provider')
    return actions
      ? exposure(true, 'has an intent filter, which exports it by default')
      : exposure(false, 'has no intent filter, so by default it is not exported');
  const isOld = Math.min(api, targetSdk) < FIRST_TARGET_WITH_PRIVATE_PROVIDERS;
  return exposure(
    isOld,
    `does not say, and a provider is ${isOld ? 'exported by default below' : 'private by default from'} API ${FIRST_TARGET_WITH_PRIVATE_PROVIDERS}`,
  );
}

/** The permission that a caller needs. An empty attribute means none, and an alias does not take the application's. */
export function guardOf(
  app: Pick<App, 'application'>,
  component: Component,
  mode?: 'read' | 'write',
): string | undefined {
  const own = (mode && component[`${mode}Permission`]) ?? component.permission;
  return (own ?? (component.kind === 'activity-alias' ? undefined : app.application.permission)) || undefined;
}

export function matchesPath({ kind, value }: PathPattern, path: string): boolean {
  if (kind === 'path') return path === value;
  if (kind === 'pathPrefix') return path.startsWith(value);
  if (kind === 'pathSuffix') return path.endsWith(value);
  // A set of places in the path is carried along, so that no pattern takes exponential time.
  let places = new Set([0]);
  const token = kind === 'pathPattern' ? /(\\+.|.)(\*?)/g : /(\[[^\]]*\]|\\+.|.)([*+]?)/g;
  for (const [, atom = '', repeat] of value.matchAll(token)) {
    const next = new Set(repeat === '*' ? places : []);
    for (const start of places) {
      for (let at = start; at < path.length && matchesAtom(atom, path.charAt(at)) && (repeat || at === start); at++)
        next.add(at + 1);
    }
    places = next;
  }
  return places.has(path.length);
}

function matchesAtom(atom: string, character: string): boolean {
  if (!atom.startsWith('[') || atom.length < 3) return atom === '.' || atom.at(-1) === character;
  const ranges = [...atom.slice(atom[1] === '^' ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/g)];
  return ranges.some(([, low = '', high = low]) => character >= low && character <= high) !== (atom[1] === '^');
}
