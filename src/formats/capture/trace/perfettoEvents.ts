import { PbfReader } from 'pbf';
import { Damaged, fromUtf8 } from '../../../base/bytes';
import { isCallSlice, KIND, type EventLog } from './eventLog';

// One processor's ftrace events, and the list of processes. There are millions, so nothing is allocated for any but the rare ones.

const varintKey = (field: number): number => field << 3;
const bytesKey = (field: number): number => (field << 3) | 2;

const [EVENT, LOST_EVENTS, COMPACT_SCHED] = [bytesKey(2), varintKey(3), bytesKey(4)];
const [TIME, TID, PRINTED] = [varintKey(1), varintKey(2), bytesKey(2)];
const [PRINT, SWITCH, TRANSACTION, RECEIVED] = [bytesKey(3), bytesKey(4), bytesKey(50), bytesKey(51)];
const [NEW_TASK, RENAME, ALLOCATION] = [bytesKey(235), bytesKey(236), bytesKey(323)];
const [PROCESS, THREAD, NAME_TABLE] = [bytesKey(1), bytesKey(2), bytesKey(5)];
const NAMED_COLUMNS = [3, 6, 8, 11].map(bytesKey);
const [BEGIN, END, BAR, LETTER_I, ZERO] = [0x42, 0x45, 0x7c, 0x49, 0x30];

const damage = (): Damaged => new Damaged('A packet is cut short or damaged.');

/** The end of the bytes whose length comes next. */
function endOf(reader: PbfReader, limit: number): number {
  const end = reader.readVarint() + reader.pos;
  if (!(end >= reader.pos && end <= limit)) throw damage();
  return end;
}

export function skipField(reader: PbfReader, key: number): void {
  const type = key & 7;
  if (type === 0) reader.readVarint();
  else if (type === 2) reader.pos = endOf(reader, reader.length);
  else if (type === 1 || type === 5) reader.pos += type === 1 ? 8 : 4;
  else throw damage();
}

const fields = new Float64Array(8);
/** A bit for each field that the message had. */
let present = 0;

/** Leaves a message's numbers in `fields`. A negative int32 takes ten bytes, and must be read as signed to stay exact. */
function readNumbers(reader: PbfReader, end: number): void {
  for (let field = 0; field < fields.length; field++) fields[field] = 0;
  present = 0;
  while (reader.pos < end) {
    const key = reader.readVarint();
    if ((key & 7) === 0 && key >>> 3 < fields.length) {
      fields[key >>> 3] = reader.readVarint(true);
      present |= 1 << (key >>> 3);
    } else skipField(reader, key);
  }
}

/** atrace's marks: `B|pid|name` begins a slice of the thread, and `E` ends its innermost. */
function readPrint(reader: PbfReader, end: number, time: number, tid: number, log: EventLog): void {
  const bytes = reader.buf;
  while (reader.pos < end) {
    const key = reader.readVarint();
    if (key !== PRINTED) {
      skipField(reader, key);
      continue;
    }
    const stop = endOf(reader, end);
    let at = reader.pos;
    if (bytes[at] === END && (stop - at <= 2 || bytes[at + 1] === BAR)) log.add(KIND.end, time, tid, 0, 0);
    if (bytes[at] !== BEGIN || bytes[at + 1] !== BAR) return;
    let pid = 0;
    for (at += 2; at < stop && bytes[at] !== BAR; at++) pid = (pid * 10 + (bytes[at] as number) - ZERO) | 0;
    if (pid > 0 && !log.owners.has(tid)) log.owners.set(tid, pid);
    const name = bytes[at + 2] === LETTER_I ? fromUtf8(bytes.subarray(at + 1, stop)).trimEnd() : '';
    log.beginSlice(time, tid, name && isCallSlice(name) ? name : undefined);
    return;
  }
}

function readEvent(reader: PbfReader, end: number, log: EventLog): void {
  let time = 0;
  let tid = 0;
  let kind = 0;
  let start = 0;
  let stop = 0;
  while (reader.pos < end) {
    const key = reader.readVarint();
    if (key === TIME) time = reader.readVarint();
    else if (key === TID) tid = reader.readVarint() | 0;
    else if ((key & 7) === 2) {
      kind = key;
      stop = endOf(reader, end);
      start = reader.pos;
      reader.pos = stop;
    } else skipField(reader, key);
  }
  reader.pos = start;
  if (kind === PRINT) readPrint(reader, stop, time, tid, log);
  else if (kind === TRANSACTION || kind === RECEIVED || kind === ALLOCATION) {
    readNumbers(reader, stop);
    if (kind === TRANSACTION) log.addTransaction(time, tid, fields);
    else if (kind === RECEIVED) log.add(KIND.receive, time, tid, fields[1] as number, 0);
    else log.add(KIND.allocate, time, tid, fields[2] as number, fields[1] as number);
  } else if (kind === NEW_TASK || kind === RENAME || (kind === SWITCH && tid !== 0 && !log.threadNames.has(tid))) {
    const name = readNamed(reader, stop, kind === SWITCH ? 1 : kind === RENAME ? 3 : 2);
    log.nameThread(kind === SWITCH ? tid : (fields[1] as number), name);
  }
  reader.pos = end;
}

/** Switches and wakings are columns: the threads, and the place of each one's name in a table. */
function readCompactSched(reader: PbfReader, end: number, log: EventLog): void {
  const names: number[] = [];
  const columns = new Map<number, PbfReader>();
  while (reader.pos < end) {
    const key = reader.readVarint();
    if (key === NAME_TABLE) names.push(reader.pos);
    if (NAMED_COLUMNS.includes(key)) columns.set(key, new PbfReader(reader.readBytes()));
    else skipField(reader, key);
  }
  const named = new Int32Array(names.length);
  for (let pair = 0; pair < NAMED_COLUMNS.length; pair += 2) {
    const [tids, places] = NAMED_COLUMNS.slice(pair, pair + 2).map((key) => columns.get(key));
    while (tids && places && tids.pos < tids.length && places.pos < places.length) {
      const tid = tids.readVarint();
      const place = places.readVarint();
      if (place >= names.length || named[place] === tid) continue;
      named[place] = tid;
      // A later change of name comes as an event of its own, or in the list of processes.
      if (log.threadNames.has(tid)) continue;
      reader.pos = names[place] as number;
      log.nameThread(tid, fromUtf8(reader.readBytes()));
    }
  }
  reader.pos = end;
}

/** Leaves a message's numbers in `fields`, and gives the first text of one field. */
function readNamed(reader: PbfReader, end: number, nameField: number): string {
  const start = reader.pos;
  readNumbers(reader, end);
  for (reader.pos = start; reader.pos < end;) {
    const key = reader.readVarint();
    if (key === bytesKey(nameField)) return reader.readString();
    skipField(reader, key);
  }
  return '';
}

export function readProcessTree(bytes: Uint8Array, log: EventLog): void {
  const reader = new PbfReader(bytes);
  while (reader.pos < bytes.length) {
    const key = reader.readVarint();
    if (key !== PROCESS && key !== THREAD) {
      skipField(reader, key);
      continue;
    }
    const end = endOf(reader, bytes.length);
    const name = readNamed(reader, end, key === PROCESS ? 3 : 2);
    const [id, pid, uid] = [fields[1] as number, fields[3] as number, fields[5] as number];
    if (key === THREAD) log.nameThread(id, name);
    if (key === THREAD && pid > 0) log.owners.set(id, pid);
    if (key === PROCESS && name) log.nameProcess(id, name, present & (1 << 5) ? String(uid) : undefined);
    reader.pos = end;
  }
}

export function readBundle(bytes: Uint8Array, log: EventLog): void {
  const reader = new PbfReader(bytes);
  while (reader.pos < bytes.length) {
    const key = reader.readVarint();
    if (key === EVENT) readEvent(reader, endOf(reader, bytes.length), log);
    else if (key === COMPACT_SCHED) readCompactSched(reader, endOf(reader, bytes.length), log);
    else if (key !== LOST_EVENTS) skipField(reader, key);
    else if (reader.readVarint() !== 0) log.facts.hasLostEvents = true;
  }
}
