import type { Finding } from '../../analysis/finding';
import { ownValue } from '../../base/collections';
import type { Reason } from '../../base/source';
import type { PermissionRequest } from '../../formats/app/manifest/manifest';
import type { MergedElement } from '../../formats/app/gradle/mergerReport';
import { hasPlaceholder } from '../../platform/names';
import type { App } from '../../simulation/packages/device';

const VERBS: Record<string, string> = {
  ADDED: 'brought it',
  MERGED: 'requests it too',
  REJECTED: 'requests it too, and is overruled',
  IMPLIED: 'implied it',
};
const MOST_STEPS = 6;

const isRequest = ({ tag }: MergedElement): boolean => tag !== 'permission';

function reasonsOf({ steps, capSteps }: MergedElement): Reason[] {
  return [
    ...steps.slice(0, MOST_STEPS).map(({ action, origin, reason, source }) => ({
      text: `By Gradle's report, ${origin} ${ownValue(VERBS, action) ?? 'changed it'}${reason ? `: ${reason}` : ''}.`,
      source,
    })),
    ...capSteps
      .filter(({ action }) => action === 'ADDED')
      .map(({ origin, source }) => ({ text: `By Gradle's report, ${origin} capped it with maxSdkVersion.`, source })),
  ];
}

/** Adds to each request what Gradle's merger report says of where it came from. */
export function withReportedOrigins(
  requests: PermissionRequest[],
  report: MergedElement[],
  packageName: string,
): PermissionRequest[] {
  if (report.length === 0) return requests;
  const byName = new Map(
    report.filter(isRequest).map((element) => [element.name.replace('${applicationId}', packageName), element]),
  );
  return requests.map((request) => {
    const element = byName.get(request.name);
    return element ? { ...request, mergeNotes: [...(request.mergeNotes ?? []), ...reasonsOf(element)] } : request;
  });
}

/** The report answers by itself for the requests that no loaded manifest has. */
export function reportFindings(report: MergedElement[], apps: App[]): Finding[] {
  const known = new Set(apps.flatMap(({ requests }) => requests.map(({ name }) => name)));
  return report
    .filter(isRequest)
    .filter(({ name }) => !known.has(name) && !hasPlaceholder(name))
    .map((element) => ({
      code: 'merged-permission',
      severity: 'note',
      message: `${element.name}: ${reasonsOf(element)
        .map(({ text }) => text)
        .join(' ')}`,
      permission: element.name,
      source: element.steps[0]?.source,
    }));
}
