import type { Recipe } from '../../../../analysis/permissionRecipe';
import type { PackageAccount } from '../../../../analysis/accounts';
import { unique } from '../../../../base/collections';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { FRAMEWORK_PACKAGE } from '../../../../platform/platform';
import { holds } from '../../../../platform/rules';

export type LabRole = keyof Recipe['files'];

export const LAB_ROLES: [role: LabRole, title: string][] = [
  ['manifest', 'Framework manifest'],
  ['config', 'Mapping'],
  ['aids', 'AID'],
  ['app', 'Test app'],
];

export function defaultLabPath(role: LabRole, api: number): string {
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

/** A file that is half typed, and so cannot be read, counts too. */
export function hasLabFiles(inputs: InputFile[], api: number): boolean {
  return inputs.some((file) => roleOf(file) ?? LAB_ROLES.some(([role]) => file.path === defaultLabPath(role, api)));
}

/** The user's own file for that part of the platform, if there is one. */
export function labPath(role: LabRole, inputs: InputFile[], api: number): string {
  return inputs.findLast((file) => roleOf(file) === role)?.path ?? defaultLabPath(role, api);
}

/** The permissions that the user's platform files declare, and then those that they only map. The last come first. */
export function customPermissions(inputs: InputFile[]): string[] {
  const contents = inputs.flatMap((file) => (file.status === 'read' && roleOf(file) ? file.content : []));
  const declared = contents.flatMap((content) => (content.kind === 'manifest' ? content.manifest.permissions : []));
  const mapped = contents.flatMap((content) => (content.kind === 'system-config' ? content.config.mappings : []));
  return unique([...mapped.map(({ permission }) => permission), ...declared.map(({ name }) => name)].reverse());
}

/** The manifest that tries the permission: the Lab's own, or else one of the user's that requests it or its old name. */
export function testAppPath(inputs: InputFile[], accounts: PackageAccount[], permission: string, api: number): string {
  const own = defaultLabPath('app', api);
  const texts = inputs.flatMap((file) => (file.status !== 'read' || !file.facts ? file.path : []));
  const apps = accounts.flatMap(({ computed }) =>
    computed && !computed.app.recorded && texts.includes(computed.app.source.file) ? computed : [],
  );
  const tester =
    apps.find(({ grants }) => grants.some(({ name }) => name === permission)) ??
    apps.find(({ grants }) => grants.length === 1 && grants[0]?.state === 'unknown');
  return texts.includes(own) || !tester ? own : tester.app.source.file;
}

/** The texts that change when a permission is given another name. */
export function renamed(files: InputFile[], from: string, to: string): Record<string, string> {
  return Object.fromEntries(
    files.flatMap(({ path, text = '' }) => {
      const next = text.replaceAll(`"${from}"`, () => `"${to}"`).replaceAll(`'${from}'`, () => `'${to}'`);
      return next === text ? [] : [[path, next]];
    }),
  );
}
