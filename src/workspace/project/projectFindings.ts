import type { Finding } from '../../analysis/finding';
import { groupBy, unique } from '../../base/collections';
import type { Source } from '../../base/source';
import { listed } from '../../base/words';
import { shortLibrary } from '../../formats/app/gradle/libraryName';
import type { OpenValue, ProjectFacts, UsedValues } from './project';

const CODES: Record<OpenValue['key'], string> = {
  applicationId: 'assumed-package-name',
  targetSdk: 'assumed-target-sdk',
  minSdk: 'assumed-build-value',
  modules: 'assumed-build-value',
};

/** One for each line that could not be read, however many values hang on it. */
export function assumptionFindings({ open, minSdk, libraries }: ProjectFacts, used: UsedValues): Finding[] {
  const phrases: Record<OpenValue['key'], string> = {
    applicationId: `be called ${used.name}`,
    targetSdk: `target API ${used.targetSdk}`,
    minSdk: minSdk === null ? 'have no minimum' : `need API ${minSdk}`,
    modules: `use ${listed(libraries, 'and', 3) || 'no library'}`,
  };
  const unanswered = open.filter(({ key }) => !used.answered.includes(key));
  return [
    ...groupBy(unanswered, ({ source, isShared, cause }) =>
      isShared ? cause : `${source.file}:${source.line}`,
    ).values(),
  ].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const message = `${first.cause} The app is assumed to ${listed([first, ...rest].map(({ key }) => phrases[key]))}.`;
    return { code: CODES[first.key], severity: 'note', message, source: first.source };
  });
}

export function unseenFindings({ unseen, expected, module }: ProjectFacts): Finding[] {
  const [first] = unseen;
  if (!first) return [];
  const names = [...expected.map(({ library }) => library), ...unseen.map(({ name }) => name)].map(shortLibrary);
  const added = expected.map(({ name }) => name.replace(/^.*\.(?=\w*_)|^android\.permission\./, ''));
  const usual =
    added.length > 0
      ? ` ${unseen.length === 1 ? 'It usually adds' : 'They usually add'} ${listed(added, 'and', 3)}.`
      : '';
  const message = `Without a build, ${unseen.length} of the libraries of ${module} could not be seen: ${listed(unique(names), 'and', 3)}.${usual}`;
  return [{ code: 'unseen-dependencies', severity: 'note', message, source: (expected[0] ?? first).source }];
}

export function staleFindings({ variant }: ProjectFacts, signs: string[], source: Source): Finding[] {
  const message = `Gradle's output for ${variant} is older than the sources. ${signs.join(' ')} Build again, or read the sources alone.`;
  return signs.length > 0 ? [{ code: 'stale-build', severity: 'warning', message, source }] : [];
}
