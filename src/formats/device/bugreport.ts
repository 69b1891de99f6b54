import { isReadProperty } from './image/buildProperties';
import { appOpsPartOf } from './packages/appOps';
import { BLOCK, SECTION, TIMED_OUT } from './packages/dumpsysBlocks';
import type { TextFile } from '../problem';

// A bugreport is a run of titled sections. Few of them bear on permissions or binder, and only those are kept.

/** Its text starts with as many empty lines as stand above it, so that its line numbers are the report's. */
export interface Section extends TextFile {
  /** The text without those lines, which unlike it takes no memory of its own. */
  body: string;
  linesAbove: number;
  title: string;
  kind: 'packages' | 'binder';
}

const HEADING = /^(?:------ (?![\d.]+s was the duration)(.+) ------|DUMP OF SERVICE (?:[A-Z]+ )?(\S+):)\s*$/;
const FRAMING = /^(-{6,}|==|\[.*elapsed\]$)/;
// The parts of `dumpsys package` that are read. The rest is most of it, and holds what a user may not want to share.
const PACKAGE_PARTS =
  /^(Database versions|Permissions|ContentProvider Authorities|Packages|Hidden system packages|Shared users):/;

export function looksLikeBugreport(text: string): boolean {
  return /^(== dumpstate: |------ (BINDER|VM TRACES|PROCESSES|DUMPSYS|MEMORY INFO)\b|DUMP OF SERVICE |Currently running services:)/m.test(
    text.trimStart().slice(0, 16 * 1024),
  );
}

function titleOf(line: string): string | undefined {
  const found = line.startsWith('-') || line.startsWith('D') ? HEADING.exec(line) : null;
  return found?.[1] ?? found?.[2];
}

/** The stacks of the last ANR are left out: they are from another time, and would not match the driver's state. */
function kindOf(title: string): Section['kind'] | undefined {
  if (title === 'package' || title === 'appops' || title.startsWith('PACKAGE SETTINGS')) return 'packages';
  return /^(BINDER |VM TRACES JUST NOW|PROCESSES\b|BLOCKED PROCESS WAIT-CHANNELS)/.test(title) ? 'binder' : undefined;
}

/** Gives what is kept of each line, which may be nothing. */
export type Sieve = (line: string) => string;

export function dumpsysSieve(): Sieve {
  let [isWanted, isBelowBlank] = [true, true];
  return (line) => {
    // A version's name or a vendor's line may stand at the margin too, in the middle of a package.
    const isHeading = SECTION.test(line.trimEnd()) || (isBelowBlank && /^[A-Z][^=]*:\s*$/.test(line));
    if (isHeading) isWanted = PACKAGE_PARTS.test(line);
    else if (!isWanted) isWanted = BLOCK.test(line.trimStart());
    isBelowBlank = !line.trim();
    // Each known heading ends the block above it.
    return (isWanted && !FRAMING.test(line)) || (isHeading && SECTION.test(line)) || TIMED_OUT.test(line) ? line : '';
  };
}

function sectionSieve(title: string): Sieve {
  if (title === 'package') return dumpsysSieve();
  if (title === 'appops') return appOpsPartOf;
  return (line) => (FRAMING.test(line) || (title.startsWith('BLOCKED') && line.startsWith(' ')) ? '' : line);
}

export function bugreportSieve(): Sieve {
  let inSection: Sieve | undefined;
  return (line) => {
    const title = titleOf(line);
    if (title !== undefined) {
      inSection = kindOf(title) && sectionSieve(title);
      return inSection ? line : '';
    }
    if (inSection) return inSection(line);
    return /^(== dumpstate: |Build fingerprint: )/.test(line) || (line.startsWith('[ro.') && isReadProperty(line))
      ? line
      : '';
  };
}

const MOST_SECTIONS = 200;

export function sectionsOf(file: TextFile): Section[] {
  const headings: { title: string; start: number; end: number }[] = [];
  for (const { 0: line, index } of file.text.matchAll(/^(?:------ |DUMP OF SERVICE ).*/gm)) {
    const title = titleOf(line);
    if (title !== undefined) headings.push({ title, start: index, end: index + line.length });
  }
  let [linesAbove, counted] = [0, 0];
  return headings
    .flatMap(({ title, end }, place) => {
      const kind = kindOf(title);
      return kind ? { title, kind, start: end, body: file.text.slice(end, headings[place + 1]?.start).trimEnd() } : [];
    })
    .slice(0, MOST_SECTIONS)
    .map(({ title, kind, start, body }) => {
      for (; counted < start; counted++) if (file.text.charCodeAt(counted) === 10) linesAbove++;
      return { ...file, title, kind, body, linesAbove, text: '\n'.repeat(linesAbove) + body };
    });
}
