import type { ReactNode } from 'react';
import { baseName } from '../../../../base/source';
import { wholeNumber } from '../../../../base/words';
import type { OpenValue } from '../../../../workspace/project/project';
import type { AppAssumptions } from '../../../../workspace/setup/appFromManifest';
import type { AppSettings } from '../../../../workspace/workspace';
import { SelectField, TextField } from '../../../kit/fields';
import { act } from '../../../state/workspaceStore';

export const checkNumber = (text: string): string | undefined =>
  text && wholeNumber(text) === undefined ? 'Give a whole number.' : undefined;

/** Names the line that a value could not be read from. */
export function openHint({ project }: AppAssumptions, key: OpenValue['key']): string | undefined {
  const open = project?.open.find((each) => each.key === key);
  return open && `Assumed: see ${baseName(open.source.file)}, line ${open.source.line}`;
}

/** What only an application module has. */
export function ProjectFields({ app, chosen }: { app: AppAssumptions; chosen: AppSettings }): ReactNode {
  const { project, file } = app;
  if (!project) return null;
  const answers = chosen.answers ?? {};
  function answer(key: string, text: string): void {
    const entries = Object.entries({ ...answers, [key]: text }).filter(([, value]) => value);
    act({ type: 'set-app', file, changes: { answers: Object.fromEntries(entries) } });
  }
  return (
    <>
      <TextField
        label="Minimum API level"
        value={answers.minSdk ?? ''}
        placeholder={String(project.minSdk ?? 'none')}
        hint={answers.minSdk ? 'Set by you' : (openHint(app, 'minSdk') ?? 'From the project')}
        check={checkNumber}
        onChange={(text) => answer('minSdk', text)}
      />
      {project.builtVariants.includes(project.variant) && (
        <SelectField
          label="Requests come from"
          value={answers.build ?? ''}
          options={[
            ['', "Gradle's output"],
            ['ignored', 'The sources alone'],
          ]}
          onChange={(value) => answer('build', value)}
        />
      )}
      {!project.builtFile && (
        <TextField
          label="Further modules that it uses"
          className="sm:col-span-2"
          value={answers.modules ?? ''}
          placeholder={openHint(app, 'modules') ? project.libraries.join(', ') : 'none'}
          hint={(!answers.modules && openHint(app, 'modules')) || 'That no script names, such as :core:data'}
          onChange={(text) => answer('modules', text)}
        />
      )}
    </>
  );
}
