import type { ReactNode } from 'react';
import type { Finding } from '../../../analysis/finding';
import type { FindingGroup } from '../../../analysis/groupFindings';
import { baseName } from '../../../base/source';
import { count } from '../../../base/words';
import type { Subject } from '../../../workspace/results/subject';
import { CodeBlock } from '../../kit/CodeBlock';
import { Breakable, Prose } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';
import { showWhy, useView } from '../../state/viewStore';
import { FixButton } from './FixButton';

// A longer snippet would push the next finding out of sight.
const MOST_LINES_OPEN = 4;

function subjectOf({ package: name, permission, gid, source }: Finding): Subject | null {
  if (name && permission) return { kind: 'permission', name: permission };
  if (name && gid !== undefined) return { kind: 'gid', name: String(gid) };
  if (name) return { kind: 'package', name };
  return source ? { kind: 'file', name: source.file } : null;
}

/** Selects what a finding is about, and opens its line. */
export function reveal(finding: Finding, drawn: string[]): void {
  const focus = finding.package && !drawn.includes(finding.package) ? [finding.package] : drawn;
  useView.setState({ selection: subjectOf(finding), source: finding.source ?? null, focus, search: '', filter: 'all' });
  showWhy();
}

/** Whether a finding could be taken for the drawn app's, or with several drawn, for any of them. */
function isOfAnother({ package: name, message }: Finding, drawn: string[]): boolean {
  return name !== undefined && !message.includes(name) && drawn.some((other) => other !== name);
}

/** One entry for each cause, the worst first. Notes wait behind a click while there is anything worse. */
export function FindingList({ groups, drawn }: { groups: FindingGroup[]; drawn: string[] }): ReactNode {
  if (groups.length === 0) return <p className="px-2 text-sm text-muted">Nothing to report.</p>;
  const problems = groups.filter(({ severity }) => severity !== 'note').length;
  return (
    <ShowMore key={problems} items={groups} first={Math.min(problems || 2, 4)}>
      {(shown) => (
        <ul>
          {shown.map((group, index) => (
            <li key={index} className="flex gap-2 px-2 py-1.5 text-sm">
              <StatusIcon status={group.severity} size={14} className="mt-0.5" />
              <div className="flex min-w-0 flex-1 flex-col gap-1.5">
                {isOfAnother(group, drawn) && (
                  <code className="-mb-1 text-xs wrap-anywhere text-muted">
                    <Breakable>{group.package ?? ''}</Breakable>
                  </code>
                )}
                <p className="wrap-anywhere">
                  <span className="sr-only">{group.severity}: </span>
                  <Prose>{group.message}</Prose> <Place finding={group} drawn={drawn} />
                </p>
                {group.items.length > 0 && <Items items={group.items} drawn={drawn} />}
                {group.snippet && <Snippet text={group.snippet} />}
                {group.fix && group.fix !== shown[index - 1]?.fix && (
                  <div>
                    <FixButton fix={group.fix} />
                  </div>
                )}
              </div>
            </li>
          ))}
        </ul>
      )}
    </ShowMore>
  );
}

function Place({ finding, drawn }: { finding: Finding; drawn: string[] }): ReactNode {
  return (
    finding.source && (
      <button type="button" className="link font-mono text-xs wrap-anywhere" onClick={() => reveal(finding, drawn)}>
        {baseName(finding.source.file)}:{finding.source.line}
      </button>
    )
  );
}

function Items({ items, drawn }: { items: Finding[]; drawn: string[] }): ReactNode {
  return (
    <div className="border-l pl-2.5">
      <ShowMore items={items} first={4}>
        {(shown) => (
          <ul className="flex flex-col gap-1">
            {shown.map((item, index) => (
              <li key={index} className="wrap-anywhere">
                <Prose>{item.message}</Prose> <Place finding={item} drawn={drawn} />
              </li>
            ))}
          </ul>
        )}
      </ShowMore>
    </div>
  );
}

function Snippet({ text }: { text: string }): ReactNode {
  const lines = text.trimEnd().split('\n').length;
  const block = (
    <div className="[&_pre]:text-xs">
      <CodeBlock label="the lines to add">{text}</CodeBlock>
    </div>
  );
  if (lines <= MOST_LINES_OPEN) return block;
  return (
    <details>
      <summary className="mb-1 link">The {count(lines, 'line')} to add</summary>
      {block}
    </details>
  );
}
