import type { Recipe } from '../../../../analysis/permissionRecipe';
import { unique } from '../../../../base/collections';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { FRAMEWORK_PACKAGE } from '../../../../platform/platform';
import { holds } from '../../../../platform/rules';

export type LabRole = keyof Omit<Recipe['files'], 'app'>;

export const LAB_ROLES: [role: LabRole, title: string][] = [
  ['manifest', 'Framework manifest'],
  ['config', 'Mapping'],
  ['aids', 'AID'],
];

export function defaultLabPath(role: keyof Recipe['files'], api: number): string {
  const aids = holds('aidNamesComeFromMacros', api) ? 'config.fs' : 'android_filesystem_config.h';
  return `lab/${{ manifest: 'framework-manifest.xml', config: 'platform.xml', aids, app: 'AndroidManifest.xml' }[role]}`;
}

function roleOf(file: InputFile): LabRole | undefined {
  if (file.status !== 'read') return undefined;
  const { content } = file;
  if (content.kind === 'manifest') return content.manifest.packageName === FRAMEWORK_PACKAGE ? 'manifest' : undefined;
  return content.kind === 'system-config' && content.config.mappings.length > 0
    ? 'config'
    : 'header' in content && content.header
      ? 'aids'
      : undefined;
}

/** The user's own file for that part of the platform, if there is one. */
export function labPath(role: LabRole, inputs: InputFile[], api: number): string {
  return inputs.findLast((file) => roleOf(file) === role)?.path ?? defaultLabPath(role, api);
}

/** The permissions that the user's platform files declare or map, the last first. */
export function customPermissions(inputs: InputFile[]): string[] {
  const names = inputs.flatMap((file) => {
    if (file.status !== 'read' || !roleOf(file)) return [];
    const { content } = file;
    return content.kind === 'manifest'
      ? content.manifest.permissions.map(({ name }) => name)
      : content.kind === 'system-config'
        ? content.config.mappings.map(({ permission }) => permission)
        : [];
  });
  return unique(names.reverse());
}
