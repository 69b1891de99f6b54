import type { Source } from '../../../base/source';
import { linesOf } from '../../containers/contentLines';
import type { TextFile } from '../../problem';
import type { RecordedGrant } from './record';

// Releases and vendors indent `dumpsys package` each in their own way, and print lines of their own at any depth.
// So a line is known by what it says, and one that is not known changes nothing.

/** The lines from one `Package [`, `SharedUser [` or `Permission [` to the next. */
export interface Block {
  kind: string;
  name: string;
  source: Source;
  /** The last known heading above it. */
  section: string;
  /** The first value of each key in `FIELD`. */
  fields: Map<string, string>;
  requests?: { name: string; source: Source }[];
  grants: RecordedGrant[];
  users: { user: number; isInstalled: boolean; gids: number[]; source: Source; listsRuntime?: boolean }[];
  /** From Android 12, the install permissions that another user holds otherwise than user 0. */
  exceptions?: RecordedGrant[];
  /** Before Android 6 the gids stand above the users. */
  gids?: { gids: number[]; source: Source };
  /** The text ends inside it. */
  isLast?: boolean;
  /** One of its grants is cut, or of no known form. */
  isDamaged?: boolean;
}

export const BLOCK = /^(Package|SharedUser|Permission) \[([^\]]+)\] \(\w+\):/;
export const SECTION =
  /^(Database versions|Permissions|AppOp Permissions|Registered ContentProviders|ContentProvider Authorities|Key Set Manager|Packages|Renamed packages|Hidden system packages|Shared users|Queries|Package Changes|Frozen packages|Dexopt state|Compiler stats|Settings parse messages|Package warning messages|APEX session state|\w+ APEX packages):$/;
export const TIMED_OUT = /^\*\*\* SERVICE .* DUMP TIMEOUT/;

const FIELD =
  /^(userId|appId|sharedUser|codePath|versionCode|targetSdk|signatures|pkgFlags|privateFlags|privatePkgFlags|packageSetting|sourcePackage|uid)=(.*)/;
const GRANT = /^(.+?)[:,] granted=(true|false)\b(.*)/;
const LIST = /^(requested permissions|install permissions|runtime permissions|grantedPermissions):$/;
const NAME = /^\w+(\.\w+)+(: restricted=\w+)?$/;

export const numbersIn = (list = ''): number[] => (list.match(/-?\d{1,10}/g) ?? []).map(Number);

/** Gives each block once it has ended. `onOther` gets the lines that are in none. */
export function* blocksOf(
  file: TextFile,
  linesAbove: number,
  onOther: (text: string, section: string, source: Source) => void,
): Generator<Block> {
  const shared = new Shared();
  let reader: BlockReader | undefined;
  let section = '';
  for (const { text, indent, line } of linesOf(file.text, linesAbove)) {
    const source = { file: file.path, line };
    const [, kind, name = ''] = BLOCK.exec(text) ?? [];
    const heading = SECTION.exec(text)?.[1];
    if (kind || heading) {
      if (reader) yield reader.block;
      section = heading ?? section;
      reader = kind
        ? new BlockReader({ kind, name, source, section, fields: new Map(), grants: [], users: [] }, indent, shared)
        : undefined;
    } else if (TIMED_OUT.test(text)) {
      file.warn(line, 'The dump is cut off here: the device stopped it for taking too long.', TAKE_LONGER);
      if (reader) reader.block.isDamaged = true;
    } else if (reader) reader.take(text, indent, source);
    else onOther(text, section, source);
  }
  if (reader) yield { ...reader.block, isLast: true, isDamaged: reader.block.isDamaged || reader.endsInsideGrant };
}

const TAKE_LONGER = 'Give it more time: adb shell dumpsys -t 120 package.';

/** A device repeats a few hundred names and sets of flags a million times. One copy of each is kept. */
class Shared {
  private readonly names = new Map<string, string>();
  private readonly flagSets = new Map<string, string[]>();

  name(name: string): string {
    const known = this.names.get(name);
    if (known === undefined) this.names.set(name, name);
    return known ?? name;
  }

  flags(printed: string): string[] | undefined {
    const flags = this.flagSets.get(printed) ?? /flags=\[([^\]]*)/.exec(printed)?.[1]?.match(/[A-Z][A-Z_\d]+/g) ?? [];
    this.flagSets.set(printed, flags);
    return flags.length > 0 ? flags : undefined;
  }
}

class BlockReader {
  endsInsideGrant = false;
  private list: { name: string; indent: number } | undefined;

  constructor(
    readonly block: Block,
    private readonly indent: number,
    private readonly shared: Shared,
  ) {}

  take(text: string, indent: number, source: Source): void {
    this.endsInsideGrant = false;
    if (this.takeGrant(text, source) || this.takeUser(text, source)) return;
    const [, key, value = ''] = FIELD.exec(text) ?? [];
    const list = LIST.exec(text)?.[1];
    const user = this.block.users.at(-1);
    if (key) {
      if (!this.block.fields.has(key)) this.block.fields.set(key, value);
    } else if (list) {
      this.list = { name: list, indent };
      if (list === 'requested permissions') this.block.requests ??= [];
      if (list === 'runtime permissions' && user) user.listsRuntime = true;
    } else if (text.endsWith(':')) {
      // What stands left of the block is a stray line, such as the rest of a version's name.
      if (indent >= this.indent) this.list = undefined;
    } else if (this.list && (indent > this.list.indent || (this.list.indent <= this.indent && NAME.test(text))))
      this.takeItem(this.list.name, text, source);
  }

  private takeGrant(text: string, source: Source): boolean {
    const [, name, state, rest = ''] = (text.includes(' granted=') && GRANT.exec(text)) || [];
    if (!name) return false;
    this.endsInsideGrant = rest.includes('[') ? !rest.includes(']') : /^,( \w*=?)?$/.test(rest);
    const flags = this.shared.flags(rest);
    const otherUser = Number(/, userId=(\d+)/.exec(rest)?.[1] ?? 0);
    if (otherUser > 0)
      (this.block.exceptions ??= []).push({ name, isGranted: state === 'true', user: otherUser, source });
    else
      this.block.grants.push({
        name: this.shared.name(name),
        isGranted: state === 'true',
        user: this.list?.name === 'install permissions' ? undefined : this.block.users.at(-1)?.user,
        source,
        ...(flags && { flags }),
      });
    return true;
  }

  private takeUser(text: string, source: Source): boolean {
    const { users, fields } = this.block;
    const [, number, state = ''] = /^User (\d{1,5}):(.*)/.exec(text) ?? [];
    if (number && !users.some(({ user }) => user === Number(number))) {
      users.push({ user: Number(number), isInstalled: !state.includes(' installed=false'), gids: [], source });
      this.list = undefined;
    }
    const [, appId, printed] = /^(?:userId=(\d+) )?gids=(\[.*|null)/.exec(text) ?? [];
    if (appId) fields.set('userId', appId);
    if (printed) {
      const [current, found] = [users.at(-1), { gids: numbersIn(printed), source }];
      if (current) Object.assign(current, found);
      else this.block.gids = found;
      this.endsInsideGrant = printed !== 'null' && !printed.includes(']');
    }
    return Boolean(number ?? printed);
  }

  private takeItem(list: string, text: string, source: Source): void {
    const name = text.replace(/: restricted=.*/, '');
    if (list === 'install permissions' || list === 'runtime permissions') {
      this.endsInsideGrant = true;
      if (/\.permission\./.test(text)) this.block.isDamaged = true;
    } else if (/=|: |^\//.test(name)) return;
    else if (list === 'requested permissions') this.block.requests?.push({ name: this.shared.name(name), source });
    else this.block.grants.push({ name: this.shared.name(name), isGranted: true, source });
  }
}
