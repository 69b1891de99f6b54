// Writes the table of what well-known libraries request: tsx scripts/generate-libraries.ts library-permissions.json
import { readFileSync, writeFileSync } from 'node:fs';

interface Observed {
  libraries: Record<string, { versionsSeen: string[]; permissions: { name: string; versions: string[] }[] }>;
}

const [input] = process.argv.slice(2);
if (!input) throw new Error('Name the file of observations.');
const { libraries } = JSON.parse(readFileSync(input, 'utf8')) as Observed;

// What the newest version no longer requests is left out. `after` is the last version that was seen without it.
const rows = Object.entries(libraries).flatMap(([library, { versionsSeen, permissions }]) => {
  const current = permissions
    .filter(({ versions }) => versions.includes(versionsSeen.at(-1) ?? ''))
    .map(({ name, versions }) => ({ name, after: versionsSeen.findLast((version) => !versions.includes(version)) }));
  return current.length > 0 ? `${JSON.stringify(library)}: ${JSON.stringify(current)}` : [];
});
writeFileSync(new URL('../src/platform/libraries/requests.json', import.meta.url), `{\n${rows.join(',\n')}\n}\n`);
