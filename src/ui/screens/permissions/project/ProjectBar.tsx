import { ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ProjectFacts } from '../../../../workspace/project/project';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { AppAssumptions } from '../../../../workspace/setup/appFromManifest';
import { settingsAfter, type AppSettings } from '../../../../workspace/workspace';
import { classes } from '../../../kit/classes';
import { StatusIcon } from '../../../kit/Status';
import type { Entry } from '../../../parts/graph/usePicture';
import { showInGraph, useView } from '../../../state/viewStore';
import { act, useWorkspace } from '../../../state/workspaceStore';
import { UnseenLibraries } from './UnseenLibraries';

type ProjectApp = AppAssumptions & { project: ProjectFacts };

const isOfProject = (app: AppAssumptions): app is ProjectApp => app.project !== undefined;
const PICKER = 'field !h-7 !min-h-0 max-w-52 truncate !py-0 font-mono text-xs';

const folderOf = ({ file }: ProjectApp): string | undefined => file.split('/')[0];

/** Modules of two projects are told apart by their apps' names. */
function labelOf(app: ProjectApp, all: ProjectApp[]): string {
  const isAmbiguous = all.some(
    (other) => other !== app && (other.project.module === app.project.module || folderOf(other) !== folderOf(app)),
  );
  return isAmbiguous ? app.name.value : app.project.module;
}

/** Which module and variant are shown, and whether the requests are Gradle's own or read from the sources. */
export function ProjectBar({ evaluation, judged }: { evaluation: Evaluation; judged: Entry[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const actions = useWorkspace(({ revision }) => revision.actions);
  const apps = evaluation.assumptions.filter(isOfProject);
  const shown = apps.filter(({ name }) => judged.some(({ account }) => account.name === name.value));
  const [app] = shown;
  // A variant can change an app's name, and the graph stays on the module that was picked.
  const [picked, setPicked] = useState<string>();
  const pickedName = apps.find((each) => each.file === picked)?.name.value;
  useEffect(() => {
    if (pickedName) useView.setState({ focus: [pickedName] });
  }, [pickedName]);
  if (!app) return null;
  const { file, project } = app;
  const { variant, variants, builtVariants, builtFile, isStale, unseen } = project;
  const { build, ...otherAnswers } = settingsAfter(actions).apps.get(file)?.answers ?? {};
  function set(changes: AppSettings): void {
    if (apps.length > 1) setPicked(file);
    act({ type: 'set-app', file, changes });
  }
  return (
    <div role="group" aria-label="Project" className="flex flex-col gap-1.5 text-sm">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        {apps.length > 1 && (
          <select
            aria-label="Module"
            className={PICKER}
            value={file}
            onChange={({ target }) => {
              setPicked(target.value);
              useView.setState({
                focus: apps.filter((each) => each.file === target.value).map(({ name }) => name.value),
              });
            }}
          >
            {apps.map((each) => (
              <option key={each.file} value={each.file}>
                {labelOf(each, apps)}
              </option>
            ))}
          </select>
        )}
        <select
          aria-label="Variant"
          className={PICKER}
          value={variant}
          onChange={({ target }) => set({ variant: target.value })}
        >
          {variants.map((name) => (
            <option key={name} value={name}>
              {builtVariants.includes(name) ? `${name} (built)` : name}
            </option>
          ))}
        </select>
        {builtFile ? (
          <span className={classes('flex items-center gap-1.5', isStale ? 'text-warn' : 'text-muted')}>
            <StatusIcon status={isStale ? 'warning' : 'granted'} size={14} />
            <span>
              From{' '}
              <button
                type="button"
                className="link"
                onClick={() => showInGraph(app.name.value, { kind: 'file', name: builtFile })}
              >
                Gradle’s {builtFile.endsWith('.xml') ? 'merged manifest' : 'merger report'}
              </button>
              {isStale && ', which is older than the sources.'}
            </span>
          </span>
        ) : (
          <span className="text-muted">
            {build ? 'From the sources alone.' : 'Not built, so read from the sources.'}
          </span>
        )}
        {(isStale || build) && (
          <button
            type="button"
            className="link"
            onClick={() => set({ answers: build ? otherAnswers : { ...otherAnswers, build: 'ignored' } })}
          >
            {build ? 'Use Gradle’s output' : 'Read the sources alone'}
          </button>
        )}
        {unseen.length > 0 && (
          <button
            type="button"
            aria-expanded={isOpen}
            className="flex min-h-7 items-center gap-1 rounded-full border border-dashed border-edge px-2.5 text-left hover:bg-hover"
            onClick={() => setOpen(!isOpen)}
          >
            {unseen.length} unseen {unseen.length === 1 ? 'library' : 'libraries'}
            <ChevronRight size={13} aria-hidden className={classes('shrink-0', isOpen && 'rotate-90')} />
          </button>
        )}
      </div>
      {isOpen && unseen.length > 0 && <UnseenLibraries project={project} packageName={app.name.value} />}
    </div>
  );
}
