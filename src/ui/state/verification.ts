import type { PackageFacts } from '../../formats/app/apk/packageFacts';
import { isSigned, type InputFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { runJob } from './jobs';
import { learnFacts } from './learnFacts';
import { track } from './workspaceStore';

/** The files behind the packages whose content is not checked yet. They are not saved, so they last until a reload. */
const waiting = new Map<PackageFacts[], FileToRead[]>();

export function canVerify(): boolean {
  return waiting.size > 0;
}

/** Checks signatures in the background, and puts the results wherever those packages then are. */
export function verifyLater(inputs: InputFile[], files: FileToRead[]): void {
  if (files.length === 0) return;
  const facts = inputs.flatMap((file) => (isSigned(file) ? file.facts : []));
  waiting.set(facts, files);
  void track(() => verify(facts, files));
}

export function resumeVerifying(): void {
  for (const [facts, files] of waiting) void track(() => verify(facts, files));
}

async function verify(unchecked: PackageFacts[], files: FileToRead[]): Promise<void> {
  const results = await runJob('Verifying signatures', 'verify', [files]);
  if (!results) return;
  waiting.delete(unchecked);
  await learnFacts(new Map(unchecked.map((facts, at) => [facts, results[at] && { schemes: results[at].schemes }])));
}
