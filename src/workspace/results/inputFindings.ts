import type { Finding } from '../../analysis/finding';
import { uniqueBy } from '../../base/collections';
import type { InputFile } from '../../formats/intake/inputFile';
import type { ListedPackage } from '../../formats/device/packages/packagesList';
import type { Problem } from '../../formats/problem';
import type { Overlay } from '../../platform/platform';
import { releaseName } from '../../platform/releases';
import { holds } from '../../platform/rules';
import type { App } from '../../simulation/packages/device';
import { describeClash, deviceClashIn } from '../inputs/devices';
import { ignoredEntries } from '../inputs/partitionRules';
import type { AppAssumptions } from '../setup/appFromManifest';
import type { SetUp } from '../setup/setUpDevice';

export function fileFindings(inputs: InputFile[]): Finding[] {
  const describe = ({ file, line, cause, remedy }: Problem): Pick<Finding, 'message' | 'source'> => ({
    message: `${cause} ${remedy}`,
    source: { file, line: line ?? 1 },
  });
  const ofFiles = inputs.flatMap((file): Finding[] =>
    file.status === 'read'
      ? file.warnings.map((warning) => ({ code: 'line-passed-over', severity: 'warning', ...describe(warning) }))
      : [
          {
            code: 'unreadable-file',
            severity: 'error',
            ...describe(file.problem),
            ...(file.status === 'unrecognised' && {
              cause: { text: describe(file.problem).message, item: 'Not read:' },
            }),
          },
        ],
  );
  for (const { message, source } of ignoredEntries(inputs))
    ofFiles.push({ code: 'line-passed-over', severity: 'warning', message, source });
  const clash = deviceClashIn(inputs);
  if (!clash) return ofFiles;
  const message = `${describeClash(clash)} Only the first is used.`;
  return [{ code: 'two-devices', severity: 'warning', message, source: { file: clash.paths[1], line: 1 } }, ...ofFiles];
}

export function overlayFindings({ path, content }: Overlay, api: number): Finding[] {
  if (content.kind !== 'aid-header' || content.header.names.length > 0 || holds('aidNamesComeFromMacros', api))
    return [];
  const message = `This header has no android_ids[] table, so names are taken from its macros. ${releaseName(api)} itself needs a row in that table for each.`;
  return [{ code: 'header-without-names', severity: 'warning', message, source: { file: path, line: 1 } }];
}

export function appFindings({ apps, listed, projectFindings }: SetUp): Finding[] {
  const firstOfName = new Map<string, App>();
  const firstOfUid = new Map<number, App>();
  const ofApps = [...apps.values()].flatMap(({ app, assumptions, findings }): Finding[] => {
    const first = firstOfName.get(app.name);
    if (!first) firstOfName.set(app.name, app);
    const message = `${app.name} is also in ${first?.source.file}, so this manifest is taken as an update of that one.`;
    const update: Finding[] = first
      ? [{ code: 'second-manifest', severity: 'note', message, package: app.name, source: app.source }]
      : [];
    return [...update, ...uidClash(app, firstOfUid), ...findings, ...assumptionFindings(app, assumptions, listed)];
  });
  return [...projectFindings, ...ofApps];
}

function uidClash(app: App, firstOfUid: Map<number, App>): Finding[] {
  if (!app.fixedUid) return [];
  const { uid } = app.fixedUid;
  const first = firstOfUid.get(uid) ?? app;
  firstOfUid.set(uid, first);
  if (first.name === app.name || (app.sharedUserId !== undefined && app.sharedUserId === first.sharedUserId)) return [];
  const message = `${app.name} is given uid ${uid}, which ${first.name} has too. Only the same sharedUserId lets two apps have one uid.`;
  return [{ code: 'uid-given-twice', severity: 'warning', message, package: app.name, source: app.source }];
}

function assumptionFindings(app: App, assumptions: AppAssumptions, listed: ListedPackage[]): Finding[] {
  const findings = uniqueBy(assumptions.placeholders, ({ name }) => name)
    .filter(({ value }) => value === null)
    .map(({ name, source }): Finding => ({
      code: 'unfilled-placeholder',
      severity: 'warning',
      message: `The build supplies \${${name}}, and its value is not known. It stays as written until you give one.`,
      source,
    }));
  // A project says for itself what stands in, and on which line.
  if (assumptions.project) return findings.map((finding) => ({ ...finding, package: app.name }));
  if (assumptions.name.origin === 'assumed') {
    const applicationId = likeliestListedName(app, listed);
    findings.push({
      code: 'assumed-package-name',
      severity: 'note',
      message: `The manifest has no package name, which Gradle would supply. It is called ${app.name} here.`,
      source: app.source,
      fix: applicationId
        ? { label: `Call it ${applicationId}`, package: app.name, change: { applicationId } }
        : undefined,
    });
  }
  if (assumptions.name.origin === 'path') {
    const message = `This is one source set of a Gradle module, shown by itself as ${app.name}. To see that build, make it a flavour of the main manifest.`;
    findings.push({ code: 'source-set', severity: 'note', message, source: app.source });
  }
  if (assumptions.targetSdk.origin === 'assumed') {
    const message = `The manifest gives no number for targetSdkVersion, so ${app.name} is assumed to target the device's level, API ${app.targetSdk}.`;
    const text = `These manifests give no number for targetSdkVersion, so each is assumed to target API ${app.targetSdk}.`;
    findings.push({
      code: 'assumed-target-sdk',
      severity: 'note',
      message,
      source: app.source,
      cause: { text, item: app.name },
    });
  }
  return findings.map((finding) => ({ ...finding, package: app.name }));
}

/** The listed package whose name starts most of the manifest's own class and permission names. */
function likeliestListedName({ components, permissions }: App, listed: ListedPackage[]): string | undefined {
  const names = [...components, ...permissions].map(({ name }) => name);
  const [best] = listed
    .map(({ name }) => ({ name, uses: names.filter((own) => own.startsWith(`${name}.`)).length }))
    .sort((a, b) => b.uses - a.uses || b.name.length - a.name.length);
  return best?.uses ? best.name : undefined;
}
