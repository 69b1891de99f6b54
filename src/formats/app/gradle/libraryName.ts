/** `androidx.work:work-runtime:2.9.0` is `work-runtime`. A module keeps its whole path, and a file its name. */
export function shortLibrary(library: string): string {
  if (/^(npm|pub)?:|^@/.test(library)) return library.replace(/^\w*:/, '');
  const [, group = '', artifact] = /^([\w.-]+):([\w.-]+)(?::[^/]*)?$/.exec(library) ?? [];
  if (!artifact) return library.replace(/\/src\/[^/]+\/AndroidManifest\.xml$/, '').replace(/^.*\//, '');
  return artifact === 'core' && !group.endsWith('.core')
    ? `${group.replace(/^.*\./, '')}:core`
    : artifact.replace(/^core$/, group);
}
