import { CornerDownRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyOfChange, type Change } from '../../../analysis/review/change';
import type { Group } from '../../../analysis/review/groups';
import { baseName } from '../../../base/source';
import { revealInvisible } from '../../../base/words';
import { entriesOf, whereOfChange, type Entry, type Story } from '../../../workspace/review/summary';
import { CodeBlock } from '../../kit/CodeBlock';
import { Prose } from '../../kit/Prose';
import { ReasonList } from '../../kit/ReasonList';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';
import { shortPermission } from '../../../platform/names';

interface Choice {
  chosen: Change | undefined;
  onChoose: (change: Change) => void;
}

export function ChangeList({ story: { groups, elsewhere }, ...choice }: Choice & { story: Story }): ReactNode {
  const list = (items: Group[]): ReactNode => (
    <ShowMore items={items} first={20}>
      {(shown) => shown.map((group) => <CauseGroup key={group.title} group={group} {...choice} />)}
    </ShowMore>
  );
  return (
    <>
      {list(groups)}
      {elsewhere.length > 0 && <h3 className="border-b px-4 pt-4 pb-2 eyebrow">Only on other releases</h3>}
      {list(elsewhere)}
    </>
  );
}

function CauseGroup({ group, ...choice }: Choice & { group: Group }): ReactNode {
  const source = group.cause?.source;
  return (
    <div className="border-b pb-1">
      <h3 className="px-4 pt-3 pb-1 text-sm font-semibold wrap-anywhere">
        <span className="mr-2">
          <Prose>{group.title}</Prose>
        </span>
        {source && (
          <span className="inline-block text-xs font-normal text-muted">
            {revealInvisible(baseName(source.file))}:{source.line}
          </span>
        )}
      </h3>
      <ShowMore items={entriesOf(group)} first={20}>
        {(shown) => (
          <ul>
            {shown.map((entry, index) => (
              <Item key={index} entry={entry} subject={group.cause?.package} {...choice} />
            ))}
          </ul>
        )}
      </ShowMore>
    </div>
  );
}

/** The heading has just named the package, so the eye is spared it. */
function Message({ text, subject }: { text: string; subject?: string | null }): ReactNode {
  if (!subject || !text.startsWith(`${subject} `)) return <Prose>{text}</Prose>;
  return (
    <>
      <span className="sr-only">{revealInvisible(subject)} </span>
      <span className="block first-letter:uppercase">
        <Prose>{text.slice(subject.length + 1)}</Prose>
      </span>
    </>
  );
}

function Item({
  entry: { change, members },
  subject,
  chosen,
  onChoose,
}: Choice & { entry: Entry; subject?: string | null }): ReactNode {
  const { severity, message, nextStep, source, snippet } = change;
  const open = members.find((member) => member === chosen);
  return (
    <li className={open ? 'bg-accent-soft/50' : 'hover:bg-hover'}>
      <button
        type="button"
        aria-expanded={open !== undefined}
        className="flex w-full gap-2 px-4 py-2 text-left -outline-offset-2"
        onClick={() => onChoose(change)}
      >
        <StatusIcon status={severity} className="mt-0.5" />
        <span className="relative min-w-0 wrap-anywhere">
          <span className="sr-only">{severity}: </span>
          <Message text={message} subject={subject} />
          <span className="block text-xs text-muted">
            {revealInvisible(
              whereOfChange({ ...change, source: source && { ...source, file: baseName(source.file) } }).join(' · '),
            )}
          </span>
        </span>
      </button>
      {open && (
        <div className="flex flex-col gap-2.5 pr-4 pb-3 pl-10 text-sm">
          <p className="flex gap-1.5 font-medium wrap-anywhere">
            <CornerDownRight size={14} aria-label="Next" className="mt-0.5 shrink-0 text-accent" />
            <span className="min-w-0">
              <Prose>{nextStep}</Prose>
            </span>
          </p>
          {snippet && <CodeBlock label="the lines to add">{snippet}</CodeBlock>}
          {open.why.length > 0 && (
            <details>
              <summary className="w-fit cursor-pointer link">Why</summary>
              <div className="pt-2">
                {' '}
                {members.length > 1 && (
                  <label className="mb-2.5 flex items-center gap-2 text-muted">
                    For
                    <select
                      className="field h-7 min-w-0 flex-1 font-mono text-xs"
                      value={keyOfChange(open)}
                      onChange={({ target }) => onChoose(members[target.selectedIndex] ?? open)}
                    >
                      {members.map((member) => (
                        <option key={keyOfChange(member)} value={keyOfChange(member)}>
                          {revealInvisible(shortPermission(member.name))}
                        </option>
                      ))}
                    </select>
                  </label>
                )}
                <ReasonList reasons={open.why.map(({ text }) => ({ text }))} />
              </div>
            </details>
          )}
        </div>
      )}
    </li>
  );
}
