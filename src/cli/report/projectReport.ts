import { shortLibrary } from '../../formats/app/gradle/libraryName';
import { shortPermission } from '../../platform/names';
import type { PermissionRequest } from '../../formats/app/manifest/manifest';
import type { ProjectFacts } from '../../workspace/project/project';
import { alignColumns } from '../output';

export function projectJson({ unseen, expected, open, ...facts }: ProjectFacts): object {
  return {
    ...facts,
    unseen: unseen.map(({ name, source }) => ({ name, file: source.file, line: source.line })),
    expected: expected.map(({ name, library }) => ({ name, library })),
    assumed: open.map(({ key, cause, source }) => ({ value: key, cause, file: source.file, line: source.line })),
  };
}

/** Where an application module's requests come from. */
export function projectText(project: ProjectFacts | undefined, requests: PermissionRequest[]): string[] {
  if (!project) return [];
  const { module, variant, builtFile, expected } = project;
  const table = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? [`  ${title}:`, ...alignColumns(rows, '    ')] : [];
  return [
    `  module ${module}, variant ${variant}, from ${builtFile ?? 'its sources'}`,
    ...table(
      'brought by libraries',
      requests.flatMap(({ name, broughtBy }) => (broughtBy ? [[shortPermission(name), broughtBy]] : [])),
    ),
    ...table(
      'expected from libraries that were not seen',
      expected.map(({ name, library }) => [shortPermission(name), shortLibrary(library)]),
    ),
  ];
}
