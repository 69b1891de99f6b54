import { ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { lookUp } from '../../../../simulation/binder/stories/lookUp';
import { userSpaceFor } from '../../../../simulation/binder/userspace/flavour';
import type { Question } from '../../../../workspace/results/ask';
import { Button } from '../../../kit/Button';
import { openScenario } from '../../../state/binderStore';
import { useQuery } from '../../../state/useQuery';

interface Props {
  question: Extract<Question, { kind: 'service' }>;
  asker: { uid: number };
  api: number;
}

/** Plays the look-up and the call on the binder stage, with what the policy decides at each gate. */
export function WatchOnStage({ question, asker, api }: Props): ReactNode {
  const service = question.service.trim();
  const policy = useQuery('binderPolicy', question.who, service) ?? [];
  if (!policy.some(({ check, to }) => check === 'find' && to === service)) return null;
  return (
    <Button
      small
      icon={ArrowUpRight}
      onClick={() => openScenario(lookUp(userSpaceFor(api), asker.uid, service, policy))}
    >
      Watch it on the binder stage
    </Button>
  );
}
