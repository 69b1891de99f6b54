import { Damaged } from '../base/bytes';

const MB = 1024 * 1024;

/** docs/limits.md compares each with real files. */
export const LIMITS = {
  textBytes: 16 * MB,
  /** A bugreport or a trace is sieved as it is read, so only what is kept of it has to fit in memory. */
  sievedBytes: 2048 * MB,
  keptCharacters: 96 * MB,
  lines: 10_000_000,
  linesOfText: 500_000,
  /** Its reader keeps no record of a line that it does not use. */
  linesOfPackageDump: 2_500_000,
  resourceTableBytes: 256 * MB,
  /** A compressed archive inside another has to be unpacked whole. */
  nestedArchiveBytes: 1024 * MB,
  unpackedBytes: 64 * 1024 * MB,
  zipEntries: 250_000,
  zipDirectoryBytes: 64 * MB,
  archiveNesting: 3,
  signingBlockBytes: 16 * MB,
  signers: 10,
  dexBytes: 128 * MB,
  /** References that may lead to the framework, before they are resolved. */
  codeReferences: 500_000,
  policyBytes: 11 * MB,
  /** A rule names its types in 16 bits. */
  policyValues: 65_535,
  constraintTerms: 1000,
  xmlElements: 250_000,
  nesting: 200,
};

export function overLimit(
  what: string,
  limit: string | number,
  remedy = 'Take out the part that you need, and open that.',
): Damaged {
  return new Damaged(`${what} is over the limit of ${limit}.`, remedy);
}
