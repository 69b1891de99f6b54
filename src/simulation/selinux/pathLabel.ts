import type { FileEntry } from '../../formats/device/fileEntry';
import { isBundled } from '../../platform/bundledFiles';
import { typeOf } from './context';
import { dataLabel, type Enforcer } from './domains';
import type { Label } from './selinux';

/** The kernel's own filesystems, whose labels are in the policy. The deepest mount comes first. */
const GENFS_MOUNTS: [mount: RegExp, filesystem: string][] = [
  [/^\/sys\/kernel\/(debug\/)?tracing(?=\/|$)/, 'tracefs'],
  [/^\/sys\/kernel\/debug(?=\/|$)/, 'debugfs'],
  [/^\/sys\/fs\/selinux(?=\/|$)/, 'selinuxfs'],
  [/^\/sys\/fs\/bpf(?=\/|$)/, 'bpf'],
  [/^\/sys\/fs\/pstore(?=\/|$)/, 'pstore'],
  [/^\/sys\/fs\/cgroup(?=\/|$)/, 'cgroup2'],
  [/^\/sys(?=\/|$)/, 'sysfs'],
  [/^\/proc(\/(self|\d+)(?=\/net(\/|$)))?(?=\/|$)/, 'proc'],
  [/^\/dev\/binderfs(?=\/|$)/, 'binder'],
  [/^\/(acct|dev\/(cpuctl|cpuset|stune|memcg|blkio))(?=\/|$)/, 'cgroup'],
  [/^\/config(?=\/|$)/, 'configfs'],
  [/^\/mnt\/media_rw\/[^/]+/, 'vfat'],
];

const EXTERNAL_STORAGE = /^\/storage\/(emulated|[\dA-F]{4}-[\dA-F]{4})(\/|$)/;
const APP_DATA = /^\/data\/(?:data|user(?:_de)?\/(\d+))\/([^/]+)/;
const [FIRST_API_WITH_SDCARDFS, LAST_API_WITH_SDCARDFS] = [26, 29];

const IN_MEMORY = { context: 'u:object_r:tmpfs:s0', reason: { text: 'It lies on a tmpfs, and nothing relabels it.' } };

function computedLabel(enforcer: Enforcer, path: string, className: string, own: string | undefined): Label | null {
  const { selinux, device } = enforcer;
  if (/^\/proc\/self\/(?!net(\/|$))/.test(path) || path === '/proc/self')
    return own ? { context: own, reason: { text: 'A process’s own entries in /proc have its context.' } } : null;
  if (/^\/proc\/\d+(\/(?!net(\/|$))|$)/.test(path)) return null;
  const [, user = '0', packageName] = APP_DATA.exec(path) ?? [];
  if (packageName) return dataLabel(enforcer, packageName, Number(user));
  if (EXTERNAL_STORAGE.test(path)) {
    const { api } = device.platform;
    const isInKernel = api >= FIRST_API_WITH_SDCARDFS && api <= LAST_API_WITH_SDCARDFS;
    return selinux.genfsLabel(isInKernel ? 'sdcardfs' : 'fuse', '/', className);
  }
  for (const [mount, filesystem] of GENFS_MOUNTS) {
    const label = mount.test(path) && selinux.genfsLabel(filesystem, path.replace(mount, '') || '/', className);
    // Init runs restorecon over /sys, so a line of file_contexts has the last word there.
    if (label) return (path.startsWith('/sys/') ? selinux.fileLabel(path, className) : null) ?? label;
  }
  return selinux.fileLabel(path, className) ?? (/^\/(mnt|storage)(\/|$)/.test(path) ? IN_MEMORY : null);
}

/** What a listing shows, else what the device would give the path. `own` is the context of the process that looks. */
export function labelOfPath(
  enforcer: Enforcer,
  path: string,
  className: string,
  entry: FileEntry | undefined,
  own?: string,
): Label | null {
  const computed = computedLabel(enforcer, path, className, own);
  if (!entry?.label?.includes(':')) {
    const isAndroidsOwn = entry?.source && isBundled(entry.source.file);
    return computed && isAndroidsOwn ? { ...computed, isStock: false } : computed;
  }
  const comparison = !computed
    ? ''
    : typeOf(computed.context) === typeOf(entry.label)
      ? `, as ${computed.isStock ? 'stock Android' : 'the device’s files'} would have it`
      : `, where ${computed.isStock ? 'stock Android' : 'the device’s files'} would give ${typeOf(computed.context)}`;
  return {
    context: entry.label,
    reason: { text: `The listing shows the label ${entry.label}${comparison}.`, source: entry.source },
  };
}
