import type { ReactNode } from 'react';
import { unique, uniqueBy } from '../../../../base/collections';
import { actionsOf } from '../../../../simulation/checks/askComponent';
import { CHECK_FORMS, type CheckForm } from '../../../../simulation/checks/askPermission';
import { FILE_ACCESSES } from '../../../../simulation/files/filesystem';
import { SOCKET_GROUPS, SOCKET_KINDS } from '../../../../simulation/files/askSocket';
import type { App } from '../../../../simulation/packages/device';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Question } from '../../../../workspace/results/ask';
import { Checkbox, SelectField, TextField } from '../../../kit/fields';
import { Note } from '../../../kit/Page';
import { Segmented } from '../../../kit/Segmented';
import { useQuery } from '../../../state/useQuery';
import { useView } from '../../../state/viewStore';
import { componentQuestion, installedApps } from './firstQuestion';

interface Props<Kind extends Question['kind']> {
  question: Extract<Question, { kind: Kind }>;
  evaluation: Evaluation;
}

export const setQuestion = (question: Question): void => useView.setState({ question });

export function QuestionFields({ question, evaluation }: Props<Question['kind']>): ReactNode {
  switch (question.kind) {
    case 'file':
      return <FileFields question={question} evaluation={evaluation} />;
    case 'service':
      return <ServiceField question={question} evaluation={evaluation} />;
    case 'socket':
      return (
        <SelectField
          label="Socket"
          value={question.socket}
          options={SOCKET_KINDS.map((kind) => [kind, SOCKET_GROUPS[kind][1]] as const)}
          onChange={(socket) => setQuestion({ ...question, socket })}
        />
      );
    case 'component':
      return <ComponentFields question={question} evaluation={evaluation} />;
    default:
      return <CheckFields question={question} evaluation={evaluation} />;
  }
}

function FileFields({ question, evaluation }: Props<'file'>): ReactNode {
  const paths = useQuery('paths') ?? [];
  const own = installedApps(evaluation)
    .slice(0, 20)
    .flatMap(({ name }) => [`/data/data/${name}`, `/sdcard/Android/data/${name}`]);
  return (
    <>
      <Segmented
        label="Access"
        value={question.access}
        options={FILE_ACCESSES.map((access) => [access, access] as const)}
        onChange={(access) => setQuestion({ ...question, access })}
      />
      <TextField
        live
        label="Path"
        value={question.path}
        suggestions={unique([...own, '/storage/1234-5678', ...paths.slice(0, 2000)])}
        onChange={(path) => setQuestion({ ...question, path })}
      />
    </>
  );
}

function ServiceField({ question }: Props<'service'>): ReactNode {
  const names = useQuery('serviceNames');
  return (
    <TextField
      live
      label="Service to find and call"
      value={question.service}
      suggestions={names}
      onChange={(service) => setQuestion({ ...question, service })}
    />
  );
}

function ComponentFields({ question, evaluation }: Props<'component'>): ReactNode {
  const apps = installedApps(evaluation).filter(({ components }) => components.length > 0);
  const app = apps.find(({ name }) => name === question.package);
  const component = app?.components.find(({ name }) => name === question.component);
  if (!app || !component) return <Note>No installed app has a component. Add a manifest that has.</Note>;
  const retarget = (next: App | undefined, name?: string): void =>
    setQuestion(
      componentQuestion(
        question.who,
        next,
        next?.components.find((each) => each.name === name),
      ),
    );
  return (
    <>
      <SelectField
        label="Other app"
        value={app.name}
        options={apps.map(({ name }) => name)}
        onChange={(name) => retarget(apps.find((each) => each.name === name))}
      />
      <SelectField
        label="Component"
        value={component.name}
        options={uniqueBy(app.components, ({ name }) => name).map(
          ({ name, kind }) => [name, `${name.replace(/.*\./, '')} (${kind})`] as const,
        )}
        onChange={(name) => retarget(app, name)}
      />
      <Segmented
        label="Action"
        value={question.action}
        options={actionsOf(component.kind).map((action) => [action, action === 'read' ? 'query' : action] as const)}
        onChange={(action) => setQuestion({ ...question, action })}
      />
      {component.kind === 'provider' && (
        <TextField
          live
          label="Path in the provider"
          value={question.path}
          onChange={(path) => setQuestion({ ...question, path })}
        />
      )}
    </>
  );
}

function CheckFields({ question }: Props<'permission' | 'uri'>): ReactNode {
  const names = useQuery('permissionNames');
  const { form, enforce, isRemote } = question;
  const isUri = question.kind === 'uri';
  const methods = CHECK_FORMS.flatMap((each): { name: string; form: CheckForm; enforce: boolean }[] =>
    each === 'PackageManager'
      ? isUri
        ? []
        : [{ name: 'PackageManager.checkPermission', form: each, enforce: false }]
      : [false, true].map((throws) => ({
          name: `${throws ? 'enforce' : 'check'}${each}${isUri ? 'Uri' : ''}Permission`,
          form: each,
          enforce: throws,
        })),
  );
  const choose = (name: string): void => {
    const method = methods.find((each) => each.name === name);
    if (method) setQuestion({ ...question, form: method.form, enforce: method.enforce });
  };
  return (
    <>
      <SelectField
        label="Method"
        value={methods.find((each) => each.form === form && each.enforce === enforce)?.name ?? ''}
        options={methods.map(({ name }) => name)}
        onChange={choose}
      />
      {isUri && (
        <>
          <TextField live label="URI" value={question.uri} onChange={(uri) => setQuestion({ ...question, uri })} />
          <div className="flex h-8 items-center gap-4">
            {(['read', 'write'] as const).map((mode) => (
              <Checkbox
                key={mode}
                label={mode}
                checked={question.modes.includes(mode)}
                onChange={(isOn) =>
                  setQuestion({
                    ...question,
                    modes: isOn ? [...question.modes, mode] : question.modes.filter((each) => each !== mode),
                  })
                }
              />
            ))}
          </div>
        </>
      )}
      <TextField
        live
        label={isUri ? 'A permission that also passes' : 'Permission'}
        placeholder={isUri ? 'none' : undefined}
        value={question.permission}
        suggestions={names}
        onChange={(permission) => setQuestion({ ...question, permission })}
      />
      {form.startsWith('Calling') && (
        <Checkbox
          label="It is the caller of a binder call"
          checked={isRemote}
          onChange={(value) => setQuestion({ ...question, isRemote: value })}
        />
      )}
    </>
  );
}
