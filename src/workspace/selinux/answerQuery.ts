// The queries of `sandglass selinux`. Each comes back with its answer set.

import { getgrgid, AID_APP_START, AID_USER_OFFSET, type AidTable } from '../../platform/aids';
import type { Selinux } from '../../simulation/selinux/selinux';

type Query = Record<string, unknown>;

const ANSWER_KEYS = ['allowed', 'by', 'dontaudit', 'permissive', 'error', 'context', 'dataContext'];
const FORMS = 'Give scontext, tcontext, class and perm; or kind and name; or fs and path; or uid, seinfo and name.';

function accessAnswer(selinux: Selinux, [scontext, tcontext, className, permission]: string[], ioctl: unknown): Query {
  const command = ioctl === undefined ? undefined : Number(ioctl);
  if (Number.isNaN(command)) return { error: 'invalid ioctl' };
  const request = { scontext, tcontext, className, permission } as Parameters<Selinux['access']>[0];
  const { access } = selinux.access({ ...request, ioctl: command });
  if (typeof access === 'string') return { error: access === 'beyond' ? 'beyond the bundled facts' : access };
  const { isAllowed, by, isSilent, isPermissive } = access;
  return { allowed: isAllowed, by, dontaudit: isSilent || undefined, permissive: isPermissive };
}

async function answerOf(selinux: Selinux, query: Query, aids: () => Promise<AidTable>): Promise<Query | undefined> {
  const text = (key: string): string | undefined => (typeof query[key] === 'string' ? query[key] : undefined);
  const access = ['scontext', 'tcontext', 'class', 'perm'].flatMap((key) => text(key) ?? []);
  if (access.length === 4) return accessAnswer(selinux, access, query.ioctl);
  const [kind, name, filesystem, path] = ['kind', 'name', 'fs', 'path'].map(text);
  if (kind === 'file' && name !== undefined)
    return { context: selinux.fileLabel(name, text('fileType'))?.context ?? null };
  if ((kind === 'service' || kind === 'hwservice' || kind === 'vndservice') && name !== undefined)
    return { context: selinux.serviceLabel(name, kind)?.context ?? null };
  if (filesystem !== undefined && path !== undefined)
    return { context: selinux.genfsLabel(filesystem, path, text('class') ?? 'file')?.context ?? null };
  const { uid } = query;
  if (typeof uid !== 'number' || !Number.isInteger(uid) || uid < 0) return undefined;
  const appId = uid % AID_USER_OFFSET;
  const process = {
    uid,
    account: appId < AID_APP_START ? getgrgid(await aids(), appId)?.name : undefined,
    seinfo: text('seinfo') ?? '',
    name: name ?? '',
    isSystemServer: query.isSystemServer === true,
  };
  const [context, dataContext] = (['domain', 'type'] as const).map(
    (output) => selinux.appLabel(process, output)?.context ?? null,
  );
  return { context, dataContext };
}

/** Returns the query with its answer, or what is wrong with the line. */
export async function answerQuery(
  selinux: Selinux,
  line: string,
  aids: () => Promise<AidTable>,
): Promise<Query | string> {
  let query: unknown;
  try {
    query = JSON.parse(line);
  } catch {
    return 'The line is not JSON. Write one object on each line.';
  }
  const answer = query && typeof query === 'object' ? await answerOf(selinux, query as Query, aids) : undefined;
  if (!answer) return `The line is not a query. ${FORMS}`;
  const asked = Object.entries(query as Query).filter(([key]) => !ANSWER_KEYS.includes(key));
  return { ...Object.fromEntries(asked), ...answer };
}
