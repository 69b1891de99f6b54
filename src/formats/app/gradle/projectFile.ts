import { baseName } from '../../../base/source';

const LABELS: [RegExp, string][] = [
  [/^manifest-merger-/, 'Merger report'],
  [/\.xml$/, 'Manifest'],
  [/\.gradle(\.kts)?$/, 'Build script'],
  [/\.(kt|java|groovy)$/, 'Build logic'],
  [/\.toml$/, 'Version catalogue'],
  [/\.properties$/, 'Build properties'],
];

export function labelOfProjectFile(path: string): string {
  return LABELS.find(([pattern]) => pattern.test(baseName(path)))?.[1] ?? 'Project file';
}

/** A merger report runs to megabytes, of which the entries on permissions are wanted. Lines keep their numbers. */
export function onlyPermissionEntries(report: string): string {
  let isWanted = true;
  const lines = report.split('\n').map((line) => {
    if (/^[a-z]/.test(line)) isWanted = /^(android:)?(uses-)?permission[\w-]*#/.test(line);
    return isWanted ? line : '';
  });
  return `${lines.join('\n').trimEnd()}\n`;
}
