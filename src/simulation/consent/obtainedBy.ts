import type { ObtainedBy, Outcome, Verdict } from '../packages/verdict';

export type { ObtainedBy };

const BY_OUTCOME: Partial<Record<Outcome, ObtainedBy>> = {
  install: 'install',
  'old-target': 'install',
  signature: 'system',
  privileged: 'system',
  preinstalled: 'system',
  job: 'system',
  role: 'system',
  default: 'system',
  development: 'system',
  recorded: 'system',
  unrecorded: 'unknown',
  'needs-role': 'unknown',
  pending: 'unknown',
  placeholder: 'unknown',
  module: 'unknown',
  conditional: 'unknown',
  'unread-level': 'unknown',
};

export function obtainedByOf({ outcome, prompt, setting, obtainedBy }: Verdict): ObtainedBy {
  return prompt ? 'prompt' : setting ? 'settings' : (obtainedBy ?? BY_OUTCOME[outcome] ?? 'never');
}
