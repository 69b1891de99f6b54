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

const SECRET_NAME = String.raw`[\w.-]{0,60}(?:passw(?:or)?d|passphrase|pwd|secret|token|credential|(?:api|access|private|signing|client|maps?)[_.-]?key)[\w.-]{0,60}`;
const SECRET_PROPERTY = new RegExp(String.raw`^([ \t]*${SECRET_NAME}[ \t]*[=:][ \t]*)\S.*`, 'gim');
const SECRET_STRING = new RegExp(
  String.raw`(\b${SECRET_NAME}["']?\]?[ \t]*[=:(, ][ \t]*(["']))(?:(?!\2)[^\\\n$]|\\.){1,4000}\2`,
  'gi',
);
// A library may be called secrets-plugin or token-store.
const NAMES_A_LIBRARY = /["'][\w.-]+\.[\w.-]+:[\w.-]+(:[^"']*)?["']$|["']\d+(\.\d+)+["']$/;

/** Build files hold signing passwords and API keys, which no result needs and no link should carry. Lines keep their numbers. */
export function withoutSecrets(path: string, text: string): string {
  if (path.endsWith('.properties')) return text.replace(SECRET_PROPERTY, '$1hidden');
  if (/\.(xml|toml|txt)$|package\.json$/.test(path)) return text;
  return text.replace(SECRET_STRING, (whole, start: string, quote: string) =>
    NAMES_A_LIBRARY.test(whole) ? whole : `${start}hidden${quote}`,
  );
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
