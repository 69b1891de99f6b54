import { groupBy } from '../base/collections';
import { escapeXml } from '../base/words';
import { holds } from '../platform/rules';
import type { Finding } from './finding';

export interface BootFailure {
  exception: string;
  /** The files that would mend it. */
  mends: { path: string; text: string }[];
}

export function allowlistXml(entries: { package?: string; permission?: string }[]): string {
  const packages = [...groupBy(entries, (entry) => entry.package ?? '')].flatMap(([name, own]) => [
    `    <privapp-permissions package="${escapeXml(name)}">`,
    ...own.map(({ permission = '' }) => `        <permission name="${escapeXml(permission)}" />`),
    '    </privapp-permissions>',
  ]);
  return ['<permissions>', ...packages, '</permissions>', ''].join('\n');
}

export function bootFailureOf(api: number, findings: Finding[]): BootFailure | null {
  const repeated = findings.find(({ code }) => code === 'duplicate-mapping');
  if (repeated)
    return {
      exception: `java.lang.IllegalStateException: Duplicate permission definition for ${repeated.permission}`,
      mends: [],
    };
  const unlisted = findings.find(({ code }) => code === 'missing-oem-entry');
  if (unlisted)
    return {
      exception: `java.lang.IllegalStateException: OEM permission ${unlisted.permission} requested by package ${unlisted.package} must be explicitly declared granted or not`,
      mends: [],
    };
  const violations = findings.filter(({ missingEntry }) => missingEntry?.stopsBoot);
  if (violations.length === 0) return null;
  const list = holds('listIsCalledAllowlist', api) ? 'allowlist' : 'whitelist';
  const names = violations.map((finding) => `${finding.package}: ${finding.permission}`).join(', ');
  return {
    exception: `java.lang.IllegalStateException: Signature|privileged permissions not in privapp-permissions ${list}: {${names}}`,
    mends: [...groupBy(violations, ({ missingEntry }) => missingEntry?.partition)].map(([partition, own]) => ({
      path: `${partition}/etc/permissions/privapp-permissions-added.xml`,
      text: allowlistXml(own),
    })),
  };
}
