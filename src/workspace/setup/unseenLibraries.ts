import type { Finding } from '../../analysis/finding';
import type { SetUp } from './setUpDevice';

/** A permission that a project's sources lack may still come from a library that only a build would fetch. */
export function allowingForLibraries(findings: Finding[], { apps }: SetUp, name: string): Finding[] {
  const { app, assumptions } = (findings.length > 0 && [...apps.values()].find((each) => each.app.name === name)) || {};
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
