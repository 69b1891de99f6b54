import type { Source } from '../../../base/source';
import { android, childrenNamed, type XmlElement } from '../../containers/xml';
import { readFilter, type IntentFilter } from './intentFilters';

export interface PathPattern {
  kind: 'path' | 'pathPrefix' | 'pathPattern' | 'pathSuffix' | 'pathAdvancedPattern';
  value: string;
  source?: Source;
}

export interface PathPermission extends PathPattern {
  readPermission?: string;
  writePermission?: string;
}

/** What is not written is absent, never empty, so that merging can take it from a library. */
export interface ComponentDetails {
  kind: string;
  exported?: string;
  enabled?: string;
  permission?: string;
  readPermission?: string;
  writePermission?: string;
  process?: string;
  /** Present when it has an `<intent-filter>`. */
  actions?: string[];
  filters?: IntentFilter[];
  isLauncher?: true;
  foregroundServiceType?: string;
  targetActivity?: string;
  singleUser?: string;
  authorities?: string;
  grantUriPermissions?: string;
  grantPatterns?: PathPattern[];
  pathPermissions?: PathPermission[];
}

export const COMPONENT_TAGS = ['activity', 'activity-alias', 'service', 'receiver', 'provider'];
const PATTERN_KINDS = ['pathAdvancedPattern', 'pathPattern', 'pathPrefix', 'pathSuffix', 'path'] as const;

const orAbsent = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

function patternsOf(element: XmlElement): PathPattern[] {
  const kind = PATTERN_KINDS.find((name) => android(element, name) !== undefined);
  return kind ? [{ kind, value: android(element, kind) ?? '', source: element.source }] : [];
}

function isLauncherFilter({ actions, categories }: IntentFilter): boolean {
  return (
    actions.includes('android.intent.action.MAIN') &&
    categories.some((name) => /^android\.intent\.category\.(LEANBACK_)?LAUNCHER$/.test(name))
  );
}

export function readComponent(element: XmlElement): ComponentDetails {
  // Android discards a filter that has no action, except on a service or a provider.
  const filters = childrenNamed(element, 'intent-filter')
    .filter(({ attributes }) => !attributes.get('tools:node')?.startsWith('remove'))
    .map(readFilter)
    .filter(({ actions }) => actions.length > 0 || ['service', 'provider'].includes(element.name));
  return {
    kind: element.name,
    exported: android(element, 'exported'),
    enabled: android(element, 'enabled'),
    permission: android(element, 'permission'),
    readPermission: android(element, 'readPermission'),
    writePermission: android(element, 'writePermission'),
    process: android(element, 'process'),
    actions: orAbsent(filters)?.flatMap(({ actions }) => actions),
    filters: orAbsent(filters),
    foregroundServiceType: android(element, 'foregroundServiceType'),
    targetActivity: android(element, 'targetActivity'),
    singleUser: android(element, 'singleUser'),
    isLauncher: filters.some(isLauncherFilter) || undefined,
    authorities: android(element, 'authorities'),
    grantUriPermissions: android(element, 'grantUriPermissions'),
    grantPatterns: orAbsent(childrenNamed(element, 'grant-uri-permission').flatMap(patternsOf)),
    pathPermissions: orAbsent(
      childrenNamed(element, 'path-permission').flatMap((child) =>
        patternsOf(child).map((pattern) => ({
          ...pattern,
          readPermission: android(child, 'readPermission') ?? android(child, 'permission'),
          writePermission: android(child, 'writePermission') ?? android(child, 'permission'),
        })),
      ),
    ),
  };
}

export function authoritiesOf({ authorities }: ComponentDetails): string[] {
  return authorities?.split(';').filter(Boolean) ?? [];
}

/** An attribute's truth. Undefined for a resource reference or a placeholder, whose value is not known. */
export function truthOf(written: string): boolean | undefined {
  return /^(true|0xffffffff|-?1)$/i.test(written.trim())
    ? true
    : /^(false|0x0+|0)$/i.test(written.trim())
      ? false
      : undefined;
}
