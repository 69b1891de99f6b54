import { ChevronRight } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { groupFindings } from '../../../analysis/groupFindings';
import type { Evaluation } from '../../../workspace/results/assessor';
import { FileList } from '../../parts/files/FileList';
import { clearFiles } from '../../state/fileActions';
import { IS_EMBEDDED, useView } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';
import { FindingList } from './FindingList';
import { PackageList } from './PackageList';
import type { Picture } from '../../parts/graph/usePicture';

// The first is that list already, and a choice of package does nothing in the others.
const WITHOUT_PACKAGES = ['packages', 'lab', 'catalogue'];

function Section({ title, size, children }: { title: string; size: ReactNode; children: ReactNode }): ReactNode {
  return (
    <details open aria-label={title} className="group border-b px-2 py-2 last:border-0 max-lg:first:border-t">
      <summary className="flex list-none items-center gap-1.5 rounded px-1.5 py-1 eyebrow">
        <ChevronRight size={13} aria-hidden className="transition-transform group-open:rotate-90" />
        {title} <span className="font-normal tabular-nums">{size}</span>
      </summary>
      {children}
    </details>
  );
}

export function Sidebar({ evaluation, picture }: { evaluation: Evaluation; picture: Picture }): ReactNode {
  const inputs = useWorkspace(({ revision }) => revision.inputs);
  const { all, matching } = picture;
  const listsPackages = useView(({ route }) => !WITHOUT_PACKAGES.includes(route[1] ?? ''));
  const groups = useMemo(() => groupFindings(evaluation.findings), [evaluation]);
  return (
    <>
      <Section title="Findings" size={groups.length}>
        <FindingList groups={groups} drawn={picture.drawn.map(({ account }) => account.name)} />
      </Section>
      {!IS_EMBEDDED && (
        <Section title="Files" size={inputs.length}>
          <FileList inputs={inputs} />
          {inputs.length > 1 && (
            <button type="button" className="mx-2 my-1 link text-sm" onClick={clearFiles}>
              Remove all
            </button>
          )}
        </Section>
      )}
      {all.length > 1 && listsPackages && (
        <Section
          title="Packages"
          size={matching.length < all.length ? `${matching.length} of ${all.length}` : all.length}
        >
          <PackageList picture={picture} />
        </Section>
      )}
    </>
  );
}
