import type { ReactNode } from 'react';
import { shortLibrary } from '../../../../formats/app/gradle/libraryName';
import type { ProjectFacts } from '../../../../workspace/project/project';
import { showInGraph } from '../../../state/viewStore';

/** The libraries that a build would download. What the well-known ones usually add is a band of the graph. */
export function UnseenLibraries({ project, packageName }: { project: ProjectFacts; packageName: string }): ReactNode {
  const { unseen, expected, variant } = project;
  return (
    <section
      aria-label="Unseen libraries"
      className="flex max-h-48 flex-col gap-2 overflow-y-auto rounded-lg border border-dashed border-edge bg-panel px-3 py-2"
    >
      <p className="text-muted">
        Gradle downloads these libraries, so their manifests are not in the folder.{' '}
        {expected.length > 0 && 'The graph shows what they usually add, and does not count it. '}To be sure, build{' '}
        {variant} and open the folder again.
      </p>
      <p className="flex flex-wrap gap-x-3 gap-y-1">
        {unseen.map(({ name, source }) => (
          <button
            key={name}
            type="button"
            title={name}
            className="link text-left font-mono text-xs wrap-anywhere"
            onClick={() => showInGraph(packageName, { kind: 'file', name: source.file }, source)}
          >
            {shortLibrary(name)}
          </button>
        ))}
      </p>
    </section>
  );
}
