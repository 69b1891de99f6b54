import { authoritiesOf } from '../../../../formats/app/manifest/components';
import { INTERNET } from '../../../../platform/names';
import { actionsOf } from '../../../../simulation/checks/askComponent';
import type { App } from '../../../../simulation/packages/device';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { openingQuestion, type Question } from '../../../../workspace/results/question';

export const installedApps = ({ packages }: Evaluation): App[] =>
  packages.flatMap(({ computed }) => (computed?.presence === 'installed' ? computed.app : []));

export function componentQuestion(who: string, app: App | undefined, component = app?.components[0]): Question {
  return {
    kind: 'component',
    who,
    package: app?.name ?? '',
    component: component?.name ?? '',
    action: actionsOf(component?.kind ?? '')[0] ?? 'start',
    path: '/',
  };
}

/** A question of each kind that makes sense on this device, to start from. */
export function firstQuestion(kind: Question['kind'], who: string, evaluation: Evaluation): Question {
  const apps = installedApps(evaluation);
  const plainCheck = { form: '', enforce: false, isRemote: true } as const;
  const [authority = 'example'] = apps.flatMap(({ components }) => components.flatMap(authoritiesOf));
  const withComponents = apps.filter(({ components }) => components.length > 0);
  switch (kind) {
    case 'file':
      return openingQuestion(who, evaluation.api);
    case 'service':
      return { kind, who, service: 'activity' };
    case 'socket':
      return { kind, who, socket: 'ip' };
    case 'permission':
      return { kind, who, permission: INTERNET, ...plainCheck };
    case 'component':
      return componentQuestion(who, withComponents.find(({ name }) => name !== who) ?? withComponents[0]);
    case 'uri':
      return {
        kind,
        who,
        uri: evaluation.uriGrants[0]?.uri ?? `content://${authority}/1`,
        modes: ['read'],
        permission: '',
        ...plainCheck,
      };
  }
}
