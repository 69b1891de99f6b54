import { ArrowUpRight, ListFilter, ShieldCheck, X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Source } from '../../../../base/source';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Button } from '../../../kit/Button';
import { CodeBlock } from '../../../kit/CodeBlock';
import { Breakable, Prose } from '../../../kit/Prose';
import { ReasonList } from '../../../kit/ReasonList';
import { SourcePane } from '../../../kit/SourcePane';
import { StatusBadge } from '../../../kit/Status';
import { showInBinder } from '../../../state/binderStore';
import { useSourceTexts } from '../../../state/useSourceTexts';
import { go, select, showPackages, useView } from '../../../state/viewStore';
import { useWorkspace } from '../../../state/workspaceStore';
import { FixButton } from '../FixButton';
import { GidChips } from '../GidChips';
import { GrantButton } from '../GrantButton';
import type { Picture } from '../../../parts/graph/usePicture';
import { FollowCall } from '../../../parts/code/FollowCall';
import { CallerList, UnreadCode } from './CallerList';
import { explain } from './explain';
import type { Section } from './explanation';
import { GuardList } from './GuardList';

/** In the workspace's place on a wide screen, and a sheet over the graph's foot on a narrow one. */
export function WhyPanel({ evaluation, picture }: { evaluation: Evaluation; picture: Picture }): ReactNode {
  const selection = useView((view) => view.selection);
  const opened = useView((view) => view.source);
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const explanation = useMemo(
    () => selection && explain(selection, evaluation, picture, inputs),
    [selection, evaluation, picture, inputs],
  );
  const textOf = useSourceTexts();
  if (!explanation) return null;
  const cited = explanation.sections.flatMap(({ reasons = [] }) => reasons.flatMap((reason) => reason.source ?? []));
  const wholeFile = selection?.kind === 'file' ? { file: selection.name, line: 0 } : null;
  // Where the code answers, the callers need the room more than the manifest's line does.
  const hasCallers = explanation.sections.some(({ references }) => references);
  const source = [opened, ...(hasCallers ? [] : cited), wholeFile].find((each) => textOf(each) !== undefined) ?? null;

  return (
    <aside
      aria-label="Why"
      onKeyDown={({ key }) => key === 'Escape' && select(null)}
      className="flex min-h-0 flex-col bg-panel max-lg:sticky max-lg:bottom-0 max-lg:z-20 max-lg:max-h-[46dvh] max-lg:overflow-y-auto max-lg:rounded-t-xl max-lg:border-t max-lg:shadow-float lg:flex-1"
    >
      <div className="flex-1 lg:overflow-y-auto">
        <div className="flex items-start gap-2 pt-3 pr-2 pl-4">
          <div className="min-w-0 flex-1">
            <p className="eyebrow">Why · {explanation.kind}</p>
            <h2 className="mt-0.5 font-mono text-lg font-semibold wrap-anywhere">
              <Breakable>{explanation.title}</Breakable>
            </h2>
            {explanation.summary && (
              <p className="mt-0.5 text-sm wrap-anywhere text-muted">
                <Prose>{explanation.summary}</Prose>
              </p>
            )}
          </div>
          <Button small look="quiet" icon={X} label="Clear the selection" onClick={() => select(null)} />
        </div>
        <div className="flex flex-col gap-4 p-4 pt-3">
          {explanation.sections.map((section, index) => (
            <SectionView key={index} section={section} current={source} />
          ))}
        </div>
      </div>
      {source && <SourcePane source={source} text={textOf(source) ?? ''} className="h-36 border-t lg:h-[26%]" />}
    </aside>
  );
}

function SectionView({ section, current }: { section: Section; current: Source | null }): ReactNode {
  const { heading, verdict, reasons, gids, guards, note, fix, snippet, grant, binder, listing, signed } = section;
  const { call, isChainOnly, follow, use, references, isOfOneUser, unread, aside } = section;
  return (
    <div className="flex flex-col items-start gap-2.5 empty:hidden">
      {heading && (
        <h3 className="w-full border-t pt-3 font-semibold wrap-anywhere">
          <Prose>{heading}</Prose>
        </h3>
      )}
      <div className="flex w-full flex-wrap items-center justify-between gap-1.5 empty:hidden">
        {verdict && <StatusBadge status={verdict.status}>{verdict.text}</StatusBadge>}
        {follow && <FollowCall {...follow} only="button" />}
      </div>
      {reasons && reasons.length > 0 && (
        <ReasonList reasons={reasons} current={current} onOpen={(source) => useView.setState({ source })} />
      )}
      {gids && (
        <dl className="flex flex-col gap-2">
          {gids.map(({ label, chips, empty }) => (
            <div key={label}>
              <dt className="mb-0.5 text-sm text-muted">{label}</dt>
              <dd>
                <GidChips chips={chips} empty={empty} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {aside && <p className="-mt-2 text-sm text-muted">{aside}</p>}
      {call && <FollowCall {...call} only={isChainOnly ? 'chain' : undefined} />}
      {references && use && <CallerList references={references} request={use} isOfOneUser={isOfOneUser} />}
      {unread && <UnreadCode file={unread} />}
      {guards && <GuardList guards={guards} />}
      {note && (
        <p className="w-full rounded-lg bg-sunken px-3 py-2 text-sm wrap-anywhere">
          <Prose>{note}</Prose>
        </p>
      )}
      {snippet && <CodeBlock label="the lines to add">{snippet}</CodeBlock>}
      <div className="flex flex-wrap gap-1.5 empty:hidden">
        {fix && <FixButton fix={fix} />}
        {listing && (
          <Button small icon={ListFilter} onClick={() => showPackages(listing.search)}>
            {listing.label}
          </Button>
        )}
        {signed && (
          <Button
            small
            icon={ShieldCheck}
            onClick={() => {
              useView.setState({ focus: [signed] });
              go('permissions/signature');
            }}
          >
            See its signature
          </Button>
        )}
        {grant && <GrantButton {...grant} />}
        {binder && (
          <Button small icon={ArrowUpRight} onClick={() => showInBinder(binder.packageName)}>
            Watch it start binder
          </Button>
        )}
      </div>
    </div>
  );
}
