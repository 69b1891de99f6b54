import type { ReactNode } from 'react';
import type { Finding } from '../../../analysis/finding';
import { baseName } from '../../../base/source';
import type { Subject } from '../../../workspace/results/subject';
import { Prose } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';
import { showWhy, useView } from '../../state/viewStore';
import { FixButton } from './FixButton';

function subjectOf({ package: name, permission, gid, source }: Finding): Subject | null {
  if (name && permission) return { kind: 'permission', name: permission };
  if (name && gid !== undefined) return { kind: 'gid', name: String(gid) };
  if (name) return { kind: 'package', name };
  return source ? { kind: 'file', name: source.file } : null;
}

function reveal(finding: Finding, drawn: string[]): void {
  const focus = finding.package && !drawn.includes(finding.package) ? [finding.package] : drawn;
  useView.setState({ selection: subjectOf(finding), source: finding.source ?? null, focus, search: '', filter: 'all' });
  showWhy();
}

export function FindingList({ findings, drawn }: { findings: Finding[]; drawn: string[] }): ReactNode {
  if (findings.length === 0) return <p className="px-2 text-sm text-muted">Nothing to report.</p>;
  return (
    <ShowMore items={findings} first={3}>
      {(shown) => (
        <ul>
          {shown.map((finding, index) => (
            <li key={index} className="flex gap-2 px-2 py-1.5 text-sm">
              <StatusIcon status={finding.severity} size={14} className="mt-0.5" />
              <div className="flex min-w-0 flex-col items-start gap-1">
                <p className="wrap-anywhere">
                  <span className="sr-only">{finding.severity}: </span>
                  <Prose>{finding.message}</Prose>
                </p>
                {finding.source && (
                  <button
                    type="button"
                    className="link font-mono text-xs wrap-anywhere"
                    onClick={() => reveal(finding, drawn)}
                  >
                    {baseName(finding.source.file)}:{finding.source.line}
                  </button>
                )}
                {finding.fix && finding.fix !== shown[index - 1]?.fix && <FixButton fix={finding.fix} />}
              </div>
            </li>
          ))}
        </ul>
      )}
    </ShowMore>
  );
}
