import type { Progress } from '../../../base/byteSource';
import { ByteReader, Damaged, orDamage } from '../../../base/bytes';
import { compareText } from '../../../base/collections';
import { readEntryBytes, type Zip } from '../../containers/zip';
import { LIMITS, overLimit } from '../../limits';
import type { CodeFacts } from './codeFacts';
import { DexFile } from './dexFile';
import { FIELD, METHOD, readLeb128, STRING, walkCode, type Operand } from './instructions';

/** What is worth finding. */
export interface Sought {
  methodNames: Set<string>;
  /** The classes whose constructors are sought. */
  constructed: Set<string>;
  /** As `name(arguments)result`. */
  signatures: Set<string>;
  /** Whether a framework class has that method, or inherits it. */
  hasMethod: (owner: string, signature: string) => boolean;
  /** Each string that is sought starts with one of these. */
  prefixes: string[];
  isName: (text: string) => boolean;
}

const LOADER = /^Ldalvik\/system\/\w*ClassLoader;$/;
/** Code that many methods share is walked for each, so a made-up file could take for ever. */
const MOST_PASSES = 16;

function add(map: Map<string, Set<string>>, key: string, ...callers: string[]): void {
  const set = map.get(key) ?? new Set();
  for (const caller of callers) set.add(caller);
  map.set(key, set);
}

const sorted = (map: Map<string, Set<string>>): CodeFacts['calls'] =>
  [...map]
    .map(([key, callers]): [string, string[]] => [key, [...callers].sort(compareText)])
    .sort(([a], [b]) => compareText(a, b));

/** Gathers from one DEX file at a time. Calls are resolved at the end, since a class's parent may be in a later file. */
class Gatherer {
  classes = 0;
  methodRefs = 0;
  loadsCode = false;
  readonly names = new Map<string, Set<string>>();
  private readonly candidates = new Map<string, Set<string>>();
  private readonly parents = new Map<string, string[]>();
  private readonly defined = new Set<string>();
  private references = 0;

  constructor(private readonly sought: Sought) {}

  private mark(dex: DexFile): Record<Operand, Uint8Array> {
    const { sought } = this;
    const [methods, strings, fields] = [dex.methods, dex.strings, dex.fields].map(
      ({ size }) => new Uint8Array(size),
    ) as [Uint8Array, Uint8Array, Uint8Array];
    for (let index = 0; index < methods.length; index++) {
      const name = dex.nameOf(dex.methods, index);
      if (name === '<init>') {
        const owner = dex.ownerOf(dex.methods, index);
        this.loadsCode ||= owner.startsWith('Ldalvik/') && LOADER.test(owner);
        methods[index] = Number(sought.constructed.has(owner) && sought.hasMethod(owner, dex.signatureOf(index)));
      } else if (sought.methodNames.has(name)) methods[index] = Number(sought.signatures.has(dex.signatureOf(index)));
    }
    for (const prefix of sought.prefixes)
      for (const [index, text] of dex.stringsFrom(prefix))
        if (sought.isName(text)) {
          strings[index] = 1;
          add(this.names, text);
        }
    for (let index = 0; index < fields.length; index++)
      fields[index] = Number(this.names.has(dex.ownerOf(dex.fields, index)));
    return { [METHOD]: methods, [STRING]: strings, [FIELD]: fields };
  }

  gather(dex: DexFile): void {
    const marks = this.mark(dex);
    const described = (method: number): string => `${dex.ownerOf(dex.methods, method)}->${dex.signatureOf(method)}`;
    const typeName = (type: number): string => dex.type(type);
    let method = 0;
    const meet = (operand: Operand, index: number): void => {
      if (++this.references > LIMITS.codeReferences)
        throw overLimit('The count of references found', LIMITS.codeReferences);
      if (operand === METHOD) add(this.candidates, described(index), described(method));
      else if (operand === STRING) add(this.names, dex.string(index), described(method));
      else add(this.names, `${dex.ownerOf(dex.fields, index)}->${dex.nameOf(dex.fields, index)}`, described(method));
    };
    const data = new ByteReader(dex.reader.bytes, dex.reader.what);
    let work = MOST_PASSES * data.bytes.length;
    for (let index = 0; index < dex.classes.size; index++) {
      const { type, parents, dataOffset } = dex.classAt(index);
      const name = dex.type(type);
      if (!this.parents.has(name)) this.parents.set(name, parents.map(typeName));
      if (dataOffset === 0) continue;
      const fieldCount = readLeb128(data.seek(dataOffset)) + readLeb128(data);
      const methodCounts = [readLeb128(data), readLeb128(data)];
      for (let left = 2 * fieldCount; left > 0; left--) readLeb128(data);
      for (let left of methodCounts)
        for (method = 0; left > 0 && work > 0; left--) {
          method += readLeb128(data);
          readLeb128(data);
          const codeOffset = readLeb128(data);
          if (marks[METHOD][method]) this.defined.add(described(method));
          if (codeOffset !== 0) work -= walkCode(dex.reader, codeOffset, marks, meet);
        }
      if ((work -= data.at - dataOffset + 2 * parents.length) <= 0)
        throw new Damaged(`${data.what} has classes that overlap.`);
    }
    this.classes += dex.classes.size;
    this.methodRefs += dex.methods.size;
  }

  /** Goes up through the app's own classes, and stops at one that has the method itself. */
  private frameworkOwner(start: string, signature: string): string | undefined {
    const [waiting, seen] = [[start], new Set<string>()];
    for (let owner; (owner = waiting.pop()) && seen.size < LIMITS.nesting;) {
      if (seen.has(owner)) continue;
      seen.add(owner);
      if (this.sought.hasMethod(owner, signature)) return owner;
      if (this.defined.has(`${owner}->${signature}`)) return undefined;
      waiting.push(...(this.parents.get(owner)?.toReversed() ?? []));
    }
    return undefined;
  }

  calls(): CodeFacts['calls'] {
    const calls = new Map<string, Set<string>>();
    for (const [reference, callers] of this.candidates) {
      const [start = '', signature = ''] = reference.split('->');
      const owner = this.frameworkOwner(start, signature);
      if (owner) for (const caller of callers) add(calls, `${owner}->${signature}`, caller);
    }
    return sorted(calls);
  }
}

/** An APK has its code at the top, and a bundle in each module's `dex`. */
const DEX_ENTRY = /^(?:[^/]+\/dex\/)?classes\d*\.dex$/;

/** Reads the code of one app, which may lie in several APKs. A damaged DEX file costs only its own calls. */
export async function readCode(zips: Zip[], sought: Sought, progress?: Progress): Promise<CodeFacts> {
  const all = zips.flatMap((zip) => [...zip.directory.entries.values()].map((entry) => ({ zip, entry })));
  const files = all.filter(({ entry }) => DEX_ENTRY.test(entry.name));
  const total = files.reduce((sum, { entry }) => sum + entry.size, 0);
  const [gatherer, faults] = [new Gatherer(sought), [] as string[]];
  const unpack = (file: (typeof files)[number] | undefined): Promise<Uint8Array | Damaged> | undefined =>
    file && orDamage(() => readEntryBytes(file.zip, file.entry, LIMITS.dexBytes));
  let [done, coming] = [0, unpack(files[0])];
  for (const [place, { entry }] of files.entries()) {
    progress?.(done, total);
    done += entry.size;
    // The next file is unpacked while this one is read.
    const unpacking = coming;
    coming = unpack(files[place + 1]);
    const bytes = await unpacking;
    const fault = !(bytes instanceof Uint8Array)
      ? bytes
      : await orDamage(() => {
          for (let start: number | undefined = 0; start !== undefined;) {
            const dex: DexFile = new DexFile(bytes, entry.name, start);
            gatherer.gather(dex);
            start = dex.next;
          }
        });
    if (fault instanceof Damaged) faults.push(fault.message);
  }
  const { classes, methodRefs, loadsCode } = gatherer;
  const hasNativeCode = all.some(({ entry }) => entry.name.endsWith('.so'));
  return {
    classes,
    methodRefs,
    calls: gatherer.calls(),
    names: sorted(gatherer.names),
    hasNativeCode,
    loadsCode,
    faults,
  };
}
