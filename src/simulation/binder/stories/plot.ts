import type { Decision, Directive, ObjectSpec, Op, ProcessSpec, Scenario } from '../scenario';
import { FLAVOURS } from '../userspace/flavour';
import { Parcel } from '../userspace/parcel';
import { addService, chapter, exampleObject, getService, run, scenario, SET_UP, start, type Layer } from './parts';

/** What a story can be told with, such as the names and sizes in a real log. */
export interface Particulars {
  client?: string;
  /** "system_server" brings its uid, and its pool of 32. */
  server?: string;
  service?: string;
  interface?: string;
  method?: string;
  /** The size of the whole Parcel that fails, as a log gives it. */
  parcelBytes?: number;
  oneWay?: boolean;
}

export interface Story {
  id: string;
  title: string;
  question?: string;
  /** What to watch for. */
  point: string;
  /** Other words that people look for it by. */
  subjects: string;
  layers?: Layer[];
  /** It makes one call many times, and the middle ones need only a step each. */
  isRepetitive?: boolean;
  /** Set when the story needs a feature that Android 9 lacks. */
  needs?: Scenario['userSpace'];
  build: (userSpace: Scenario['userSpace'], particulars?: Particulars) => Scenario;
}

interface Roles extends Particulars {
  client: string;
  server: string;
  service: string;
  method: string;
  /** The service, with these methods. */
  serviceWith: (methods: Record<string, Op[]>) => ObjectSpec;
  /** The `bytes` that make a call to the service a Parcel of this size. */
  dataFor: (parcelBytes: number) => number;
}

interface Plot {
  /** The first is registered with servicemanager. */
  serverObjects: ObjectSpec[];
  serverSpec?: Partial<ProcessSpec>;
  clientSpec?: Partial<ProcessSpec>;
  policy?: Decision[];
  /** The story itself registers the service and looks it up. */
  startsUnregistered?: boolean;
  story: Directive[];
}

/** A server that has registered one service, a client that has looked it up, and then the plot. */
export function story(
  about: Omit<Story, 'build'>,
  usual: { service: string; method: string },
  plot: (roles: Roles) => Plot,
): Story {
  function build(asked: Scenario['userSpace'], particulars: Particulars = {}): Scenario {
    const userSpace = about.needs ?? asked;
    const { client = 'client', server = 'server', service = usual.service, method = usual.method } = particulars;
    const descriptor = particulars.interface ?? exampleObject(service, {}).interface;
    const emptyBytes = new Parcel(FLAVOURS[userSpace]).writeInterfaceToken(descriptor).writeByteArray('', 0).size;
    const told = plot({
      ...particulars,
      ...{ client, server, service, method },
      serviceWith: (methods) => ({ ...exampleObject(service, methods), interface: descriptor }),
      dataFor: (parcelBytes) => Math.max(0, parcelBytes - emptyBytes),
    });
    const standing =
      server === 'system_server' ? ({ kind: server, uid: 1000 } as const) : ({ kind: 'daemon', uid: 1013 } as const);
    const processes: ProcessSpec[] = [
      { name: server, ...standing, objects: told.serverObjects, ...told.serverSpec },
      { name: client, kind: 'app', uid: 10_050, ...told.clientSpec },
    ];
    const setUp = [
      ...[chapter(SET_UP), start('servicemanager')],
      ...[start(server), run(server, addService(service)), start(client), run(client, getService(service))],
    ].filter((directive) => !told.startsUnregistered || directive.do !== 'run');
    return {
      ...scenario(about.title, userSpace, processes, [...setUp, ...told.story]),
      ...(told.policy && { policy: told.policy }),
    };
  }
  return { ...about, build };
}
