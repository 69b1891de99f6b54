/** `Landroid/os/PowerManager$WakeLock;->acquire()V` is `PowerManager.WakeLock.acquire`. Any other name stays as it is. */
export function shortMember(descriptor: string): string {
  const [, type, name] = /([^/]+);->([^(]+)/.exec(descriptor.replace(/^L/, '')) ?? [];
  const owner = type?.replaceAll('$', '.');
  return owner === undefined ? descriptor : name === '<init>' ? `new ${owner}` : `${owner}.${name}`;
}
