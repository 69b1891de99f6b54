import { platformPermission } from '../../platform/names';
import type { OverlayMode } from '../../platform/platform';
import type { Question } from '../results/ask';
import type { Subject } from '../results/subject';
import type { Action, AppSettings, DeviceSettings } from '../workspace';

/** One beat of a guided story: what is done, where to look, and what to notice there. */
export interface StoryStep {
  text: string;
  actions?: Action[];
  /** The address after `#/`. Default: the graph, or Ask when there is a question. */
  route?: string;
  select?: Subject;
  question?: Question;
  /** The processes that Launch starts and compares. */
  processes?: string[];
}

/** Ordinary files under `public/examples/`, opened as a user's would be. */
export interface Example {
  id: string;
  title: string;
  summary: string;
  /** Default: the id. */
  folder?: string;
  files: string[];
  /** Earlier versions of some of them, to review. */
  oldFiles?: string[];
  /** For the Recovery screen. */
  update?: { file: string; certificate: string };
  steps: [StoryStep, ...StoryStep[]];
}

export function actionsUpTo({ steps }: Example, step: number): Action[] {
  return steps.slice(0, step + 1).flatMap(({ actions = [] }) => actions);
}

export const release = (api: number, runtime: DeviceSettings['runtime'] = 'granted'): Action => ({
  type: 'set-device',
  changes: { api, runtime },
});
export const assume = (file: string, changes: AppSettings): Action => ({ type: 'set-app', file, changes });
export const overlay = (file: string, mode: OverlayMode): Action => ({ type: 'set-overlay', file, mode });
export const install = (file: string, signer?: string): Action => ({ type: 'install', file, signer });
export const uninstall = (name: string): Action => ({ type: 'uninstall', package: name });
export const permissionNamed = (name: string): Subject => ({
  kind: 'permission',
  name: name.includes('.') ? name : platformPermission(name),
});
export const packageNamed = (name: string): Subject => ({ kind: 'package', name });
export const mayWrite = (who: string, path: string): Question => ({ kind: 'file', who, path, access: 'write' });
