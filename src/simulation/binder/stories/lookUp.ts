import type { Decision, ProcessSpec, Scenario } from '../scenario';
import { addService, call, chapter, getService, run, scenario, SET_UP, start } from './parts';

const METHOD = 'method';

/** A process finds a service and calls it, through what a policy decides. `policy` names them `app` and `system_server`. */
export function lookUp(userSpace: Scenario['userSpace'], uid: number, service: string, policy: Decision[]): Scenario {
  const domain = policy.find(({ check }) => check === 'add')?.source?.split(':')[2] ?? 'server';
  // A domain can share its name with one of the stage's own processes.
  const server = domain === 'servicemanager' || domain === 'app' ? 'server' : domain;
  const objects = [{ name: service, interface: service, methods: [{ name: METHOD }] }];
  const processes: ProcessSpec[] = [
    { name: server, kind: server === 'system_server' ? server : 'daemon', uid: 1000, objects },
    { name: 'app', kind: 'app', uid },
  ];
  const isFound = policy.every(({ check, allowed }) => allowed || check !== 'find');
  const built = scenario(`Finding ${service}`.slice(0, 127), userSpace, processes, [
    ...[chapter(SET_UP), start('servicemanager'), start(server), start('app')],
    ...[chapter('addService'), run(server, addService(service))],
    ...[chapter('getService'), run('app', getService(service))],
    ...(isFound ? [chapter('The call'), run('app', call(service, METHOD))] : []),
  ]);
  const renamed = (name: string): string => (name === 'system_server' ? server : name);
  return { ...built, policy: policy.map((each) => ({ ...each, from: renamed(each.from), to: renamed(each.to) })) };
}
