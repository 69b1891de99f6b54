import type { Finding } from '../../analysis/finding';
import { uniqueBy } from '../../base/collections';
import type { Manifest } from '../../formats/app/manifest/manifest';
import type { MergeConflict } from '../../simulation/merger/conflicts';
import { mergeManifests } from '../../simulation/merger/mergeManifests';
import { fillPlaceholders, type PlaceholderUse } from '../../simulation/merger/placeholders';
import type { AppManifest } from '../inputs/sortInputs';
import type { OpenValue, ProjectFacts } from '../project/project';
import type { Settings } from '../workspace';

interface MergedManifest {
  manifest: Manifest;
  /** Those that the build leaves to the user. */
  placeholders: PlaceholderUse[];
  project?: ProjectFacts;
  findings: Finding[];
}

const APPLICATION_ID_PLACEHOLDERS = ['applicationId', 'packageName'];

const conflictFinding = (conflict: MergeConflict): Finding => ({
  code: 'merge-conflict',
  severity: 'error',
  breaks: { effect: 'install', phrase: 'does not build, since its manifests conflict' },
  ...conflict,
});

/** Does the merger's part of a build. */
export function mergedManifest(
  source: AppManifest,
  settings: Settings,
  targetSdk: { value: number; origin: string },
): MergedManifest {
  const { name, facts, merge, project, nameOrigin } = source;
  if (!merge && facts && facts.form !== 'aar') return { manifest: source.manifest, placeholders: [], findings: [] };
  const ofName = APPLICATION_ID_PLACEHOLDERS.map((key): [string, string] => [key, name]);
  const values = new Map([...ofName, ...(merge?.app.placeholders ?? []), ...settings.placeholders]);
  const mergeWith = (placeholders: Map<string, string>): ReturnType<typeof mergeManifests> =>
    merge
      ? mergeManifests({ ...merge.app, placeholders }, merge.libraries, {
          packageName: name,
          targetSdk: targetSdk.value,
          placeholders,
        })
      : { manifest: source.manifest, conflicts: [], removed: [] };
  const merged = mergeWith(values);
  // The user's own values stay on the list of what can be changed.
  const unfilled =
    settings.placeholders.size > 0
      ? mergeWith(new Map([...values].filter(([key]) => !settings.placeholders.has(key))))
      : merged;
  const placeholders = fillPlaceholders(unfilled.manifest, values).uses.filter(
    (use) => !APPLICATION_ID_PLACEHOLDERS.includes(use.name),
  );
  const conflicts = uniqueBy(merged.conflicts, ({ message }) => message).map(conflictFinding);
  const own = (findings: Finding[]): Finding[] => findings.map((finding) => ({ ...finding, package: name }));
  if (!project)
    return { manifest: fillPlaceholders(merged.manifest, values).manifest, placeholders, findings: own(conflicts) };

  const answered: OpenValue['key'][] = [];
  if (nameOrigin === 'user') answered.push('applicationId');
  if (targetSdk.origin === 'user') answered.push('targetSdk');
  const { manifest, facts: made, findings } = project.finish(merged, { name, targetSdk: targetSdk.value, answered });
  if (nameOrigin === 'path') {
    const message = `${made.module} has the application id ${project.applicationId.value}, as another module does. It is called ${name} here, so that both can be shown.`;
    findings.push({ code: 'shared-application-id', severity: 'note', message, source: manifest.source });
  }
  // What Gradle has built from these very sources had no conflict, and no gap.
  const isProven = made.builtFile !== null && !made.isStale && made.builtFile.endsWith('.xml');
  return {
    manifest,
    placeholders: isProven ? [] : placeholders,
    project: made,
    findings: own([...(isProven ? [] : conflicts), ...findings]),
  };
}
