import type { PackageFacts } from '../../formats/app/apk/packageFacts';
import type { InputFile } from '../../formats/intake/inputFile';
import { replaceFiles } from './workspaceStore';

const originals = new WeakMap<PackageFacts, PackageFacts>();

/** A package's facts as they were first read. They stand for it, however it has been renamed or added to since. */
export const originalOf = (facts: PackageFacts): PackageFacts => originals.get(facts) ?? facts;

/** Adds to the facts of packages wherever those then are, and keeps what other jobs have added meanwhile. */
export function learnFacts(learned: Map<PackageFacts, Partial<PackageFacts> | undefined>): Promise<void> {
  const replaced = new Map<InputFile, InputFile>();
  return replaceFiles((file) => {
    if (file.status !== 'read' || !file.facts) return file;
    const original = originalOf(file.facts);
    const more = learned.get(original);
    if (more && !replaced.has(file)) {
      const facts = { ...file.facts, ...more };
      originals.set(facts, original);
      replaced.set(file, { ...file, facts });
    }
    return replaced.get(file) ?? file;
  });
}
