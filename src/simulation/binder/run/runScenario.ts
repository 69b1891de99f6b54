import { remove } from '../../../base/collections';
import { share } from '../../../base/share';
import { Driver } from '../driver/driver';
import type { Node } from '../driver/state';
import type { Decision, Directive, Intervention, ProcessSpec, Scenario } from '../scenario';
import type { CallView, Ending, Note, Run, Step } from '../timeline';
import { FLAVOURS, type Flavour } from '../userspace/flavour';
import { passesDriverGate } from '../userspace/policy';
import { RunLimit, type Task, type UserProcess, type UserThread, type World } from '../userspace/world';
import { direct } from './direct';
import { explainEnding } from './ending';
import { narrateDriver } from './narrateDriver';
import { viewProcess } from './snapshot';

export const STEP_LIMIT = 10_000;
const TURNS_PER_STEP = 20;

/** A package of the workspace, to play the process that is marked `fromWorkspace`. */
export interface WorkspaceApp {
  uid: number;
  grants: UserProcess['grants'];
  name: string;
  groups: number[] | null;
}

export function runScenario(scenario: Scenario, app?: WorkspaceApp, stepLimit = STEP_LIMIT): Run {
  const simulation = new Simulation(scenario, app, stepLimit);
  let ending: Ending;
  try {
    simulation.play();
    ending = explainEnding(simulation, simulation.steps.at(-1)?.processes ?? []);
  } catch (error) {
    if (!(error instanceof RunLimit)) throw error;
    ending = { kind: 'limit', text: `${error.message} The run is stopped here.`, waits: [] };
  }
  const { processes, steps, calls, chapters } = simulation;
  const actors = processes.map(({ id, name, kind, pid, uid, groups, packageName, spec }) => ({
    id,
    name,
    kind,
    pid,
    uid,
    groups,
    permissions: spec.permissions ?? [],
    packageName,
  }));
  return { actors, steps, calls, chapters: chapters.filter(({ firstStep }) => firstStep < steps.length), ending };
}

/** One CPU: a thread runs until it blocks, then those that the driver woke, then any other that can go on. */
class Simulation implements World {
  readonly driver = new Driver((event) => narrateDriver(event, this, this.running, this.nameOf));
  readonly flavour: Flavour;
  readonly policy: Decision[];
  readonly processes: UserProcess[];
  readonly calls: CallView[] = [];
  readonly heldObjects = new Set<string>();
  readonly openGates = new Set<string>();
  readonly steps: Step[] = [];
  readonly chapters: Run['chapters'] = [];

  private readonly bodies = new Map<UserThread, Task>();
  private readonly nodeNames = new Map<Node, string>();
  private readonly interventions: Intervention[];
  private running: UserThread | null = null;
  private turns = 0;

  constructor(
    private readonly scenario: Scenario,
    app: WorkspaceApp | undefined,
    private readonly stepLimit: number,
  ) {
    this.flavour = FLAVOURS[scenario.userSpace];
    this.policy = scenario.policy ?? [];
    this.driver.state.permits = (check, to) =>
      !this.running ||
      passesDriverGate(this.running, check, to.pid, this.steps.findLast(({ call }) => call !== undefined)?.call);
    this.processes = scenario.processes.map((spec, index) =>
      createProcess(this, spec, index, spec.fromWorkspace ? app : undefined),
    );
    this.interventions = (scenario.interventions ?? []).toSorted((a, b) => a.afterStep - b.afterStep);
  }

  play(): void {
    for (const directive of this.scenario.story) {
      this.apply(directive);
      this.runUntilQuiet();
    }
    for (let late = this.interventions.shift(); late; late = this.interventions.shift()) {
      this.apply(late.directive);
      this.runUntilQuiet();
    }
  }

  record(thread: UserThread | null, note: Note, kernelFrames: string[] = []): number {
    if (this.steps.length >= this.stepLimit)
      throw new RunLimit(`The scenario has reached the limit of ${this.stepLimit.toLocaleString('en')} steps.`);
    const frames = thread?.frames ?? [];
    const views = this.processes.map((process) => viewProcess(process, thread, this.nameOf));
    const step: Step = {
      ...note,
      pid: thread?.process.pid ?? null,
      tid: thread?.tid ?? null,
      stack: kernelFrames.length > 0 ? [...frames, ...kernelFrames.map((name) => ({ name, inKernel: true }))] : frames,
      processes: share(this.steps.at(-1)?.processes, views),
    };
    return this.steps.push(step) - 1;
  }

  spawn(process: UserProcess, name: string, body: (thread: UserThread) => Task): UserThread {
    const { pid, uid, threads } = process;
    if (threads.length >= PID_SPACING)
      throw new RunLimit(`${process.name} has reached the limit of ${PID_SPACING} threads.`);
    const thread: UserThread = {
      process,
      tid: pid + threads.length,
      name,
      block: null,
      frames: [],
      jobs: [],
      mOut: [],
      mIn: [],
      exchange: null,
      isLooper: false,
      serving: [],
      identity: { pid, uid },
    };
    threads.push(thread);
    this.bodies.set(thread, body(thread));
    return thread;
  }

  kill(process: UserProcess): void {
    const { proc } = process;
    process.state = 'dead';
    process.proc = null;
    for (const thread of process.threads) this.bodies.delete(thread);
    if (proc) this.driver.release(proc);
  }

  private readonly nameOf = (node: Node): string => {
    const owner = this.processes.find(({ pid }) => pid === node.owner?.pid);
    const name = this.nodeNames.get(node) ?? owner?.objects.find(({ ptr }) => ptr === node.ptr)?.name ?? 'an object';
    this.nodeNames.set(node, name);
    return name;
  };

  private apply(directive: Directive): void {
    const { running } = this;
    this.running = null;
    if (directive.do === 'chapter')
      this.chapters.push({
        title: directive.title,
        firstStep: this.steps.length,
        afterVerdict: directive.afterVerdict,
      });
    else direct(this, directive);
    this.running = running;
  }

  private runUntilQuiet(): void {
    for (;;) {
      const [due] = this.interventions;
      if (due && due.afterStep <= this.steps.length) {
        remove(this.interventions, due);
        this.apply(due.directive);
        // What the user started goes first, so that its effect is seen where it was asked for.
        this.running =
          [...this.bodies.keys()].find((thread) => thread.jobs.length > 0 && this.canRun(thread)) ?? this.running;
        continue;
      }
      if (++this.turns > this.stepLimit * TURNS_PER_STEP)
        throw new RunLimit('The scenario loops without doing anything.');
      if (!this.running || !this.canRun(this.running)) {
        this.running = this.wokenThread() ?? [...this.bodies.keys()].find((thread) => this.canRun(thread)) ?? null;
        if (!this.running) return;
      } else if (this.bodies.get(this.running)?.next().done) {
        this.bodies.delete(this.running);
      }
    }
  }

  private canRun(thread: UserThread): boolean {
    return this.bodies.has(thread) && thread.process.state === 'alive' && (thread.block?.isOver() ?? true);
  }

  /** Lets the first thread that the driver woke finish its read. It may find nothing, and sleep again. */
  private wokenThread(): UserThread | undefined {
    const threadOf = ({ tid }: { tid: number }): UserThread | undefined =>
      [...this.bodies.keys()].find((thread) => thread.tid === tid && thread.process.state === 'alive');
    const woken = this.driver.state.woken.find(threadOf);
    if (woken) this.driver.runWokenThread((thread) => thread === woken);
    return woken && threadOf(woken);
  }
}

// Pids are made up. Each process's threads take the numbers after its own.
const FIRST_PID = 400;
const PID_SPACING = 200;

function createProcess(world: World, spec: ProcessSpec, index: number, app: WorkspaceApp | undefined): UserProcess {
  const listedGrants = (spec.permissions ?? []).map((name) => ({
    name,
    state: 'granted' as const,
    why: [{ text: `The scenario grants it to ${spec.name}.` }],
  }));
  return {
    world,
    spec,
    id: spec.name,
    name: app?.name ?? spec.name,
    kind: spec.kind,
    pid: FIRST_PID + index * PID_SPACING,
    uid: app?.uid ?? spec.uid,
    groups: app?.groups ?? null,
    packageName: app?.name ?? null,
    grants: app?.grants ?? listedGrants,
    state: 'unborn',
    proc: null,
    threads: [],
    poolThreadCount: 0,
    objects: [],
    proxies: new Map(),
    cachedServices: new Set(),
    services: new Map(),
    locks: new Map(),
  };
}
