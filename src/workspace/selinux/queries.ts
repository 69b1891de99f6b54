// What the screens ask that takes the policy.

import { compareText, unique } from '../../base/collections';
import type { Decision } from '../../simulation/binder/scenario';
import { viewInstalled } from '../../simulation/packages/viewPackage';
import { launchProcess, type LaunchStory } from '../../simulation/process/launch';
import { binderDecisions } from '../../simulation/selinux/binderDecisions';
import { domainOf } from '../../simulation/selinux/domains';
import { confine } from '../../simulation/selinux/policyGate';
import type { Replay } from '../replay/replay';
import { identityOf } from '../results/question';
import { enforcerOf } from './enforcerOf';

export async function launchOf(
  replay: Replay,
  name: string,
  process: Parameters<typeof launchProcess>[2],
): Promise<LaunchStory | null> {
  const enforcer = await enforcerOf(replay);
  const installed = viewInstalled(replay.device, name, replay.user);
  return installed
    ? launchProcess(replay.device, installed, process, enforcer && ((who) => domainOf(enforcer, who)))
    : null;
}

export async function serviceNames(replay: Replay): Promise<string[]> {
  return unique((await enforcerOf(replay))?.selinux.serviceNames() ?? []).sort(compareText);
}

/** Empty where no policy is enforced, or the process is not known. */
export async function binderPolicy(replay: Replay, written: string, service: string): Promise<Decision[]> {
  const [enforcer, who] = [await enforcerOf(replay), identityOf(replay, written)];
  return enforcer && who ? binderDecisions(confine(enforcer, who), service) : [];
}
