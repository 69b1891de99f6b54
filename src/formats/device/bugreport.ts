import { hasBuildProperty } from './image/buildProperties';
import type { TextFile } from '../problem';

// A bugreport is a run of titled sections. Few of them bear on permissions or binder, and only those are kept.

export interface Section extends TextFile {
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
  if (title === 'package' || title.startsWith('PACKAGE SETTINGS')) return 'packages';
  return /^(BINDER |VM TRACES JUST NOW|PROCESSES\b|BLOCKED PROCESS WAIT-CHANNELS)/.test(title) ? 'binder' : undefined;
}

export function bugreportSieve(): (line: string) => boolean {
  let title = '';
  let isWanted = false;
  let isPartWanted = true;
  return (line) => {
    const heading = titleOf(line);
    if (heading !== undefined) {
      [title, isWanted, isPartWanted] = [heading, kindOf(heading) !== undefined, true];
      return isWanted;
    }
    if (!isWanted) return line.startsWith('== dumpstate: ') || (line.startsWith('[ro.') && hasBuildProperty(line));
    if (title === 'package' && /^\S/.test(line)) isPartWanted = PACKAGE_PARTS.test(line);
    return isPartWanted && !FRAMING.test(line) && !(title.startsWith('BLOCKED') && line.startsWith(' '));
  };
}

/** Each section's text starts with as many empty lines as stand above it, so that its line numbers are the report's. */
export function sectionsOf(file: TextFile): Section[] {
  const lines = file.text.split('\n');
  const starts = lines.flatMap((line, index) => (line && titleOf(line) !== undefined ? [index] : []));
  return starts.slice(0, 200).flatMap((start, index) => {
    const title = titleOf(lines[start] ?? '') ?? '';
    const kind = kindOf(title);
    return kind
      ? [
          {
            ...file,
            title,
            kind,
            text:
              '\n'.repeat(start + 1) +
              lines
                .slice(start + 1, starts[index + 1])
                .join('\n')
                .trimEnd(),
          },
        ]
      : [];
  });
}
