// Writes NOTICES.txt beside a build, from the packages whose files the build really takes in.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/.][^/]*)\//;
const RULE = `\n\n${'='.repeat(100)}\n\n`;

const folderOf = (name: string): string => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** The manual's own section, so that the credit stands in one place. */
function factTables(): string {
  const credit = /^## Credit\n([^]*?)^## /m.exec(readFileSync('docs/platform-data.md', 'utf8'))?.[1];
  if (!credit) throw new Error('docs/platform-data.md has no Credit section.');
  // TypeScript's licence file is the plain text of the Apache License.
  return `Fact tables\n${credit}\n${readFileSync(join(folderOf('typescript'), 'LICENSE.txt'), 'utf8').trim()}`;
}

/**
 * `gather` goes into a worker's build too. `unseen` names what comes in by way of CSS or the service worker.
 */
export function notices(unseen: string[] = []): { gather: () => Plugin; write: Plugin } {
  const folders = new Set(unseen.map(folderOf));
  const gather = (): Plugin => ({
    name: 'gather-notices',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = PACKAGE.exec(id.replace(/^\0/, '').replaceAll('\\', '/'))?.[1];
        if (folder) folders.add(folder);
      }
    },
  });
  const write: Plugin = {
    ...gather(),
    generateBundle() {
      const libraries = [...new Set([...folders].map(noticeOf))].sort();
      const source = ['Sandglass bundles the following work of others.', factTables(), ...libraries].join(RULE);
      this.emitFile({ type: 'asset', fileName: 'NOTICES.txt', source: `${source}\n` });
    },
  };
  return { gather, write };
}
