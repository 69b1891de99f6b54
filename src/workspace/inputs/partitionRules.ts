import type { Source } from '../../base/source';
import type { SystemConfig } from '../../formats/device/image/systemConfig';
import type { InputFile, ReadFile } from '../../formats/intake/inputFile';
import { configPartitionFromPath } from '../../platform/partitions';
import { releaseName } from '../../platform/releases';

// Android takes gid mappings, assignments and splits from a vendor's files only on a device that first shipped with 8.1 or older.
const LAST_WITH_VENDOR_PERMISSIONS = 27;

export interface IgnoredEntries {
  file: ReadFile & { content: { config: SystemConfig } };
  message: string;
  source: Source;
}

const isConfig = (file: InputFile): file is IgnoredEntries['file'] =>
  file.status === 'read' && file.content.kind === 'system-config';

/** The platform files with entries that their partition may not have. None, unless a file states the first release. */
export function ignoredEntries(inputs: InputFile[]): IgnoredEntries[] {
  const [firstApi = 0] = inputs.flatMap(
    (file) => (file.status === 'read' && file.content.kind === 'dump' && file.content.record?.firstApi) || [],
  );
  if (firstApi <= LAST_WITH_VENDOR_PERMISSIONS) return [];
  return inputs.filter(isConfig).flatMap((file) => {
    const { mappings, assignments, splits, globalGroups } = file.content.config;
    const [first] = [...mappings, ...assignments, ...splits, ...globalGroups];
    const partition = first && configPartitionFromPath(file.path);
    if (!first || (partition !== 'vendor' && partition !== 'odm')) return [];
    const message = `The device first shipped with ${releaseName(firstApi)}, so Android ignores <permission>, <group>, <assign-permission> and <split-permission> on ${partition}. Move them to system or system_ext.`;
    return { file, message, source: first.source };
  });
}

export function withPartitionRules(inputs: InputFile[]): InputFile[] {
  const ignored = new Set<InputFile>(ignoredEntries(inputs).map(({ file }) => file));
  return inputs.map((file) => {
    if (!ignored.has(file) || !isConfig(file)) return file;
    const config = { ...file.content.config, mappings: [], assignments: [], splits: [], globalGroups: [] };
    return { ...file, content: { kind: 'system-config', config } };
  });
}
