import type { Outcome, Verdict } from '../packages/verdict';

/** How an app comes by a permission, whether or not it holds it now. */
export type ObtainedBy = 'install' | 'prompt' | 'settings' | 'system' | 'never' | 'unknown';

const BY_OUTCOME: Partial<Record<Outcome, ObtainedBy>> = {
  install: 'install',
  'old-target': 'install',
  signature: 'system',
  privileged: 'system',
  preinstalled: 'system',
  job: 'system',
  development: 'system',
  recorded: 'system',
  unrecorded: 'unknown',
  pending: 'unknown',
  placeholder: 'unknown',
  module: 'unknown',
  conditional: 'unknown',
  'unread-level': 'unknown',
};

export function obtainedByOf({ outcome, prompt, setting }: Verdict): ObtainedBy {
  return prompt ? 'prompt' : setting ? 'settings' : (BY_OUTCOME[outcome] ?? 'never');
}
