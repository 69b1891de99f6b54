import { Fragment, type ReactNode } from 'react';
import { groupBy } from '../../../../base/collections';
import type { Source } from '../../../../base/source';
import { shortLibrary } from '../../../../formats/app/gradle/libraryName';
import { shortPermission } from '../../../../platform/names';
import type { ProjectFacts } from '../../../../workspace/project/project';
import { Breakable } from '../../../kit/Prose';
import { showInGraph } from '../../../state/viewStore';

/** The libraries that a build would download, and what the well-known ones usually add. */
export function UnseenLibraries({ project, packageName }: { project: ProjectFacts; packageName: string }): ReactNode {
  const { unseen, expected, variant } = project;
  const byLibrary = groupBy(expected, ({ library }) => library);
  const link = (name: string, source: Source): ReactNode => (
    <button
      type="button"
      title={name}
      className="link text-left font-mono text-xs wrap-anywhere"
      onClick={() => showInGraph(packageName, { kind: 'file', name: source.file }, source)}
    >
      {shortLibrary(name)}
    </button>
  );
  const others = unseen.filter(({ name }) => !byLibrary.has(name));
  return (
    <section
      aria-label="Expected requests"
      className="flex max-h-64 flex-col gap-2 overflow-y-auto rounded-lg border border-dashed border-edge bg-panel px-3 py-2"
    >
      <p className="text-muted">
        A build downloads these libraries, so their manifests are not here.{' '}
        {expected.length > 0 && 'What they add to other apps is expected, and is not counted. '}Build {variant} and open
        the folder again to be sure.
      </p>
      <dl className="grid gap-x-4 gap-y-1 empty:hidden sm:grid-cols-[auto_1fr]">
        {unseen
          .filter(({ name }) => byLibrary.has(name))
          .map(({ name, source }) => (
            <Fragment key={name}>
              <dt>{link(name, source)}</dt>
              <dd className="flex flex-wrap items-center gap-x-3 font-mono text-xs wrap-anywhere">
                {byLibrary.get(name)?.map((request) => (
                  <span key={request.name} title={request.name}>
                    <Breakable>{shortPermission(request.name).replace(`${packageName}.`, '')}</Breakable>
                  </span>
                ))}
              </dd>
            </Fragment>
          ))}
      </dl>
      {others.length > 0 && (
        <details open={expected.length === 0}>
          <summary className="text-muted">{others.length} with nothing more on record</summary>
          <p className="mt-1 flex flex-wrap gap-x-3 gap-y-1">
            {others.map(({ name, source }) => (
              <Fragment key={name}>{link(name, source)}</Fragment>
            ))}
          </p>
        </details>
      )}
    </section>
  );
}
