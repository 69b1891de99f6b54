import { groupBy } from '../../base/collections';
import { baseName } from '../../base/source';
import type { Capture } from '../../formats/capture/capture';
import { AID_APP_START, AID_USER_OFFSET, idOfOwner, type AidTable } from '../../platform/aids';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';

export interface KnownProcess {
  pid: number;
  name: string | null;
  uid: number | null;
  packageName: string | null;
}

const THREAD_NAME_LENGTH = 15;
const SYSTEM_SERVER_THREAD = /^(android\.(ui|anim|anim\.lf|display)|ActivityManager|InputDispatcher)$/;
const UNNAMED_APP = /^(<pre-initialized>|zygote(64)?|usap(32|64))$/;

/** As in "system_server (929)". A stack from a console may give neither. */
export function titleOf(pid: number | null, name: string | null | undefined): string {
  if (pid === null || pid === 0) return 'a process that is not known';
  return pid < 0 ? (name ?? 'the app') : name ? `${name} (${pid})` : `pid ${pid}`;
}

/** Names for the pids and tids of a capture, from whichever of its files has them. */
export class Directory {
  private readonly names = new Map<number, string>();
  private readonly users = new Map<number, string>();
  private readonly threadNames = new Map<number, string>();
  private readonly owners = new Map<number, number>();
  private readonly packagesByAppId: Map<number, { name: string }[]>;
  private readonly packageNames: Set<string>;

  constructor(
    { tasks, stacks, trace }: Capture,
    private readonly aids: AidTable,
    packages: { name: string; uid: number }[],
  ) {
    this.packagesByAppId = groupBy(packages, ({ uid }) => uid % AID_USER_OFFSET);
    this.packageNames = new Set(packages.map(({ name }) => name));
    for (const { tid, pid, name } of trace?.threads ?? []) {
      if (name) this.threadNames.set(tid, name);
      // libbinder puts the pid into the names of a pool's threads.
      const owner = pid ?? Number(/^(?:Hw)?[Bb]inder:(\d+)_/.exec(name ?? '')?.[1]);
      if (owner) this.owners.set(tid, owner);
      if (owner && SYSTEM_SERVER_THREAD.test(name ?? '')) this.names.set(owner, 'system_server');
    }
    for (const { pid, name, user } of trace?.processes ?? []) {
      // An app that was listed before it took its name.
      if (!UNNAMED_APP.test(name) || !this.threadNames.has(pid)) this.names.set(pid, name);
      if (user) this.users.set(pid, user);
    }
    for (const { pid, tid = pid, user, name, isWholeName } of tasks) {
      if (isWholeName) this.names.set(pid, name);
      else this.threadNames.set(tid, name);
      if (user) this.users.set(pid, user);
      this.owners.set(tid, pid);
    }
    for (const { pid, name, threads } of stacks) {
      if (name) this.names.set(pid, name);
      for (const thread of threads) if (thread.name) this.threadNames.set(thread.tid, thread.name);
    }
  }

  ownerOf(tid: number): number | undefined {
    return this.owners.get(tid);
  }

  threadName(tid: number): string | null {
    return this.threadNames.get(tid) ?? null;
  }

  process(pid: number): KnownProcess {
    const written = this.names.get(pid) ?? this.threadNames.get(pid)?.replace(/^main$/, '');
    const name = written?.startsWith('/') ? baseName(written) : written || null;
    const user = this.users.get(pid);
    const uid = (user === undefined ? undefined : idOfOwner(this.aids, user)) ?? null;
    const stem = name === 'system_server' ? FRAMEWORK_PACKAGE : (name?.replace(/:.*/, '') ?? '');
    const inUid = this.packagesByAppId.get((uid ?? -1) % AID_USER_OFFSET) ?? [];
    const found = this.packageNames.has(stem)
      ? stem
      : (
          inUid.find((each) => stem.length === THREAD_NAME_LENGTH && each.name.endsWith(stem)) ??
          (inUid.length === 1 && (uid ?? 0) >= AID_APP_START ? inUid[0] : undefined)
        )?.name;
    return { pid, name, uid, packageName: found ?? null };
  }

  title(pid: number | null): string {
    return titleOf(pid, this.process(pid ?? 0).name);
  }
}
