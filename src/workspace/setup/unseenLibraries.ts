import type { Finding } from '../../analysis/finding';
import type { App } from '../../simulation/packages/device';
import type { AppAssumptions } from './appFromManifest';

/** A permission that a project's sources lack may still come from a library that only a build would fetch. */
export function allowingForLibraries(
  findings: Finding[],
  built: { app: App; assumptions: AppAssumptions } | undefined,
): Finding[] {
  const { app, assumptions } = built ?? {};
  const project = assumptions?.project;
  if (!app || !project?.unseen.length) return findings;
  return findings.map((finding) => {
    const { permission, message } = finding;
    if (permission === undefined || app.requests.some((request) => request.name === permission)) return finding;
    const library = project.expected.find((each) => each.name === permission)?.library;
    return library
      ? {
          ...finding,
          severity: 'note',
          breaks: undefined,
          message: `${message} It is expected from ${library}, which settles this.`,
        }
      : { ...finding, message: `${message} A library that could not be seen may add it.` };
  });
}
