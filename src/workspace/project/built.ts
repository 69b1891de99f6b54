import { uniqueBy } from '../../base/collections';
import { listed } from '../../base/words';
import type { BuildOutput } from '../../formats/app/gradle/buildOutput';
import { readMergerReport, type MergedElement } from '../../formats/app/gradle/mergerReport';
import type { ProjectTree, TreeFile } from '../../formats/app/gradle/projectTree';
import { readManifest, type Manifest, type PermissionRequest } from '../../formats/app/manifest/manifest';
import { hasPlaceholder, shortPermission } from '../../platform/names';
import type { Merged } from '../../simulation/merger/mergeManifests';
import { withReportedOrigins } from '../setup/reportedOrigins';

/** What Gradle's merger made of one variant. */
export interface Built {
  file: TreeFile;
  manifest?: Manifest;
  report: MergedElement[];
}

/** A checkout writes its files one after another, in no telling order. */
const SAME_MOMENT_MS = 2000;
const OWN_RECEIVERS = '.DYNAMIC_RECEIVER_NOT_EXPORTED_PERMISSION';

export function readBuilt(tree: ProjectTree, { manifest, report }: BuildOutput): Built | undefined {
  const file = manifest ?? report;
  const root = manifest && tree.manifest(manifest);
  const warn = (): undefined => undefined;
  return (
    file && {
      file,
      manifest: root && readManifest(root, { ...file, warn }),
      report: report ? readMergerReport({ ...report, warn }) : [],
    }
  );
}

/** A report does not give the application id, except inside the name of a permission that most apps have. */
export function nameInReport({ report }: Built): string | undefined {
  return report
    .find(({ name }) => name.endsWith(OWN_RECEIVERS) && !hasPlaceholder(name))
    ?.name.slice(0, -OWN_RECEIVERS.length);
}

function libraryOf({ steps: [first] }: MergedElement): string | undefined {
  if (first?.action === 'IMPLIED') return first.reason?.split(' ')[0];
  return first && !first.origin.endsWith('.xml') ? first.origin : undefined;
}

/** The sources, with the requests and declarations that only the report knows. */
function withReported({ manifest, removed }: Merged, report: MergedElement[]): Manifest {
  const known = new Set([...manifest.requests.map(({ name }) => name), ...removed]);
  const added = report.flatMap(({ tag, name, steps: [first], hasMarker }) =>
    first && !hasMarker && !hasPlaceholder(name) ? { tag, name, source: first.source } : [],
  );
  const requests = added.filter(({ tag, name }) => tag !== 'permission' && !known.has(name));
  // The report leaves out the level. A library declares a permission to guard the app's own components.
  const declared = added.filter(
    ({ tag, name }) => tag === 'permission' && !manifest.permissions.some((own) => own.name === name),
  );
  return {
    ...manifest,
    requests: [
      ...manifest.requests,
      ...requests.map(({ tag, name, source }) => ({ name, source, sdk23: tag !== 'uses-permission' })),
    ],
    permissions: [
      ...manifest.permissions,
      ...declared.map(({ name, source }) => ({ name, source, protectionLevel: 'signature' })),
    ],
  };
}

function entriesOf({ report }: Built, packageName: string): MergedElement[] {
  const filled = report.map((element) => ({ ...element, name: element.name.replace('${applicationId}', packageName) }));
  return uniqueBy(filled, ({ tag, name }) => `${tag} ${name}`);
}

/** Gradle's result. What the user wrote keeps its place in the sources, since that is where it would be changed. */
export function builtManifest(built: Built, merged: Merged, packageName: string): Manifest {
  const report = entriesOf(built, packageName);
  const manifest = built.manifest ?? withReported(merged, report);
  const sources = merged.manifest;
  const requests = manifest.requests.map((request): PermissionRequest => {
    const written = sources.requests.find(({ name, sdk23 }) => name === request.name && sdk23 === request.sdk23);
    if (written)
      return { ...request, source: written.source, broughtBy: written.broughtBy, mergeNotes: written.mergeNotes };
    const entry = report.find(({ tag, name }) => tag !== 'permission' && name === request.name);
    const note = {
      text: "It is in Gradle's merged manifest, and in none of the sources that are here.",
      source: request.source,
    };
    return entry ? { ...request, broughtBy: libraryOf(entry) } : { ...request, mergeNotes: [note] };
  });
  const components = manifest.components.map((component) => ({
    ...component,
    source: sources.components.find(({ name }) => name === component.name)?.source ?? component.source,
  }));
  return {
    ...manifest,
    source: sources.source,
    components,
    requests: withReportedOrigins(requests, report, packageName),
  };
}

/** A sentence for each sign that the sources have moved on since the build. */
export function signsOfAge(
  built: Built,
  { manifest, removed }: Merged,
  sources: TreeFile[],
  now: { name: string; targetSdk?: number },
): string[] {
  const { modified = Infinity } = built.file;
  const newer = sources.filter((file) => (file.modified ?? 0) > modified + SAME_MOMENT_MS).map(({ path }) => path);
  const report = entriesOf(built, now.name).filter(({ tag }) => tag !== 'permission');
  const inBuild = (built.manifest?.requests ?? report).map(({ name }) => name);
  const own = manifest.requests
    .filter(({ name, broughtBy }) => !broughtBy && !hasPlaceholder(name))
    .map(({ name }) => name);
  const lacking = own.filter((name) => !inBuild.includes(name));
  const written = [...manifest.requests.map(({ name }) => name), ...removed];
  const gone = [
    ...report
      .filter(
        (entry) =>
          !libraryOf(entry) && !entry.hasMarker && !hasPlaceholder(entry.name) && !written.includes(entry.name),
      )
      .map(({ name }) => name),
    ...(built.manifest ? removed.filter((name) => inBuild.includes(name)) : []),
  ];
  const target = built.manifest?.usesSdk?.targetSdkVersion;
  return [
    newer.length > 0 && `${listed(newer, 'and', 2)} changed after it was written.`,
    lacking.length > 0 && `It lacks ${listed(lacking.map(shortPermission))}, which the sources request.`,
    gone.length > 0 && `It has ${listed(gone.map(shortPermission))}, which the sources no longer request.`,
    target &&
      now.targetSdk &&
      Number(target) !== now.targetSdk &&
      `It targets API ${target}, and the sources ${now.targetSdk}.`,
  ].filter((sign) => typeof sign === 'string');
}
