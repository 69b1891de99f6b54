import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { groupBy, unique } from '../../../../base/collections';
import { baseName } from '../../../../base/source';
import { count, listed } from '../../../../base/words';
import { releaseName } from '../../../../platform/releases';
import { holds } from '../../../../platform/rules';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { settingsAfter } from '../../../../workspace/workspace';
import { Button } from '../../../kit/Button';
import { Prose } from '../../../kit/Prose';
import { showDialog } from '../../../state/viewStore';
import { useWorkspace } from '../../../state/workspaceStore';
import type { Entry } from '../../../parts/graph/usePicture';

const MOST_SHOWN = 7;

const MODES = { add: 'added to stock', replace: 'in place of stock', off: 'left out' };

/** An image brings hundreds, which are counted. Namesakes are told apart by their paths. */
function overlayPhrases(overlays: Evaluation['overlays']): string[] {
  const nameOf = (path: string): string =>
    overlays.filter((other) => baseName(other.path) === baseName(path)).length > 1 ? path : baseName(path);
  return [...groupBy(overlays, ({ mode }) => mode)].map(
    ([mode, files]) =>
      `${files.length > 2 ? count(files.length, 'file') : listed(files.map(({ path }) => nameOf(path)))} ${MODES[mode]}`,
  );
}

/** Says in one line what the files left open and what stands in. */
export function AssumptionBar({ evaluation, drawn }: { evaluation: Evaluation; drawn: Entry[] }): ReactNode {
  const runtime = useWorkspace(({ revision }) => settingsAfter(revision.actions).runtime);
  const { api, releaseReason, overlays } = evaluation;
  const apps = evaluation.assumptions.filter(({ name }) => drawn.some(({ account }) => account.name === name.value));
  const phrases = unique([
    releaseReason && `${releaseName(api)}${releaseReason.source ? ', from the files' : ''}`,
    ...overlayPhrases(overlays),
    ...apps.flatMap(({ name, targetSdk, signer, place, placeholders, project }) => [
      name.origin === 'assumed' && `named ${name.value}`,
      targetSdk.origin !== 'manifest' && `targets API ${targetSdk.value}`,
      project?.open.some(({ key }) => key === 'modules') && `uses ${count(project.libraries.length, 'local module')}`,
      ...placeholders.map((use) => use.value === null && `\${${use.name}} unfilled`),
      signer.origin === 'assumed'
        ? 'signed with its own key'
        : signer.origin !== 'signature' && `the ${signer.value} key`,
      place.value === 'data' ? 'not a system app' : `in ${place.value}`,
    ]),
    apps.length > 0 &&
      holds('dangerousIsGrantedAtRunTime', api) &&
      `the user ${runtime === 'granted' ? 'allows' : 'refuses'} prompts`,
  ]).filter((phrase) => typeof phrase === 'string');

  return (
    <section aria-label="Assumptions" className="flex items-center gap-2 py-0.5 pl-4">
      <p className="min-w-0 flex-1 text-xs wrap-anywhere text-muted">
        <span className="font-medium text-ink">Assumed: </span>
        <Prose>
          {[...phrases.slice(0, MOST_SHOWN), ...(phrases.length > MOST_SHOWN ? ['…'] : [])].join(' · ') || 'nothing'}
        </Prose>
      </p>
      <Button
        small
        look="quiet"
        icon={SlidersHorizontal}
        aria-label="Edit assumptions"
        onClick={() => showDialog('assumptions')}
      >
        Edit
      </Button>
    </section>
  );
}
