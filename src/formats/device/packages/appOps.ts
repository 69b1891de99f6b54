import { linesOf } from '../../containers/contentLines';
import { UnreadableFile, type TextFile } from '../../problem';
import type { DeviceRecord, RecordedAppOp } from './record';

// `dumpsys appops`, and `appops get PACKAGE`.

const MODES = ['allow', 'ignore', 'deny', 'default', 'foreground'];
const MODE = `(${MODES.join('|')}|\\d)`;
const UID = /^Uid (?:(\d+)|u(\d+)([as])(\d+)):$/;
const PACKAGE = /^Package (\S+):$/;
// An op that another one switches is printed with that one's mode too, which is what counts.
const DUMPED = new RegExp(`^([A-Z][A-Z_\\d]+)(?:: mode=| \\()${MODE}\\b(?: / switch \\w+=${MODE})?`);
const GOT = new RegExp(`^(Uid mode: )?([A-Z][A-Z_\\d]+): ${MODE}(;|\\s{2}|$)`);
const NONE_SET = /\bappops get .{0,300}\n[ \t]*No operations\./;

export function looksLikeAppOps(text: string): boolean {
  return (
    /^\s?(Current AppOps Service state:|[ \t]*Uid (\d+|u\d+[as]\d+):\n[^]{0,2000}?^[ \t]*Package \S+:$)/m.test(text) ||
    /^[ \t]*(Uid mode: )?[A-Z][A-Z_]{3,}: (allow|ignore|deny|default|foreground)(;|\s{2}|[ \t]*$)/m.test(text) ||
    NONE_SET.test(text)
  );
}

/** The part of a line that is read. The rest tells when each app last used what. */
export function appOpsPartOf(line: string): string {
  const text = line.trim();
  return UID.test(text) || PACKAGE.test(text) ? line : (DUMPED.exec(text)?.[0] ?? '');
}

const modeOf = (printed = ''): string => MODES[Number(printed)] ?? printed;

export function appOpsIn(file: TextFile): RecordedAppOp[] {
  const found: RecordedAppOp[] = [];
  let owner: { uid?: number; packages: string[] } = { packages: [] };
  let name: string | undefined;
  for (const { text, line } of linesOf(file.text)) {
    const source = { file: file.path, line };
    const [isUid, whole, user, kind, number] = UID.exec(text) ?? [];
    const asked = /\bappops get +(?:--\w+ +(?:\d+ +)?)*([A-Za-z][\w.]*)/.exec(text)?.[1];
    const heading = PACKAGE.exec(text)?.[1];
    const [, op, mode, switched] = DUMPED.exec(text) ?? [];
    const [, ofUid, gotOp, gotMode] = GOT.exec(text) ?? [];
    if (isUid) {
      const uid = whole ? Number(whole) : Number(user) * 100_000 + (kind === 'a' ? 10_000 : 0) + Number(number);
      [owner, name] = [{ uid, packages: [] }, undefined];
    } else if (asked) owner = { packages: [asked] };
    else if (heading) owner.packages.push((name = heading));
    else if (op && owner.uid !== undefined)
      found.push({
        op,
        mode: modeOf(switched ?? mode),
        ...owner,
        ...(name && { packages: [name] }),
        isOfUid: !name,
        source,
      });
    else if (gotOp) found.push({ op: gotOp, mode: modeOf(gotMode), ...owner, isOfUid: Boolean(ofUid), source });
  }
  return found;
}

export function readAppOps(file: TextFile): DeviceRecord {
  const appOps = appOpsIn(file);
  if (appOps.length === 0 && NONE_SET.test(file.text))
    throw new UnreadableFile({
      file: file.path,
      line: 1,
      cause:
        '"No operations" means that the device has changed no switch from its default, so there is nothing to load.',
      remedy: 'To see what the app holds, bring the output of adb shell dumpsys package NAME.',
    });
  if (appOps.every(({ uid, packages }) => uid === undefined && packages.length === 0))
    throw new UnreadableFile({
      file: file.path,
      line: appOps[0]?.source.line ?? 1,
      cause: appOps.length > 0 ? 'These app-ops do not say whose they are.' : 'The dump ends before the first app.',
      remedy: 'Bring the output of adb shell dumpsys appops, or keep the appops get command above its output.',
    });
  return { appOps, packages: [], sharedUsers: [], permissions: [], listsRuntimeGrants: false };
}
