// A native daemon that serves only the uids which packages.list gives its gid.

import { numberSet } from '../../base/collections';
import { readPackagesList } from '../../formats/device/packages/packagesList';

export interface DaemonTurn {
  /** What happened to the device. */
  cause: string;
  events: string[];
  cachedUids: number[];
}

export interface DaemonRun {
  turns: DaemonTurn[];
  /** For each listed package: what the daemon answers, and what the file now says. */
  callers: { name: string; uid: number; isServed: boolean; isEntitled: boolean }[];
}

const entriesOf = (text: string): ReturnType<typeof readPackagesList> =>
  readPackagesList({ path: 'packages.list', text, warn: () => {} });

/** The daemon starts on the first version of the file. Each later one is renamed over the one before. */
export function runDaemon(versions: { cause: string; text: string }[], gid: number, watchesAgain: boolean): DaemonRun {
  const holdersIn = (text: string): number[] =>
    numberSet(entriesOf(text).flatMap(({ uid, gids }) => (gids?.includes(gid) ? uid : [])));
  let cachedUids: number[] = [];
  let isWatching = true;
  const turns = versions.map(({ cause, text }, index): DaemonTurn => {
    if (!isWatching)
      return {
        cause,
        events: ['The file is replaced, but no watch is left, so the daemon hears nothing.'],
        cachedUids,
      };
    cachedUids = holdersIn(text);
    if (index === 0) return { cause, events: ['It watches the file for IN_DELETE_SELF, and reads it.'], cachedUids };
    isWatching = watchesAgain;
    const renamed =
      'packages.list.tmp is renamed over the file: IN_DELETE_SELF, then IN_IGNORED, which ends the watch.';
    return {
      cause,
      events: [
        renamed,
        watchesAgain
          ? 'It watches the new file, retrying while that is missing, and reads it.'
          : 'It reads the new file, but does not watch it.',
      ],
      cachedUids,
    };
  });
  const callers = entriesOf(versions.at(-1)?.text ?? '').map(({ name, uid, gids }) => ({
    name,
    uid,
    isServed: cachedUids.includes(uid),
    isEntitled: gids?.includes(gid) ?? false,
  }));
  return { turns, callers };
}
