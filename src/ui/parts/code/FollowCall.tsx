import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FollowRequest } from '../../../workspace/code/followRequest';
import { Button } from '../../kit/Button';
import { followOnStage } from '../../state/binderStore';
import { useQuery } from '../../state/useQuery';
import { go, useView } from '../../state/viewStore';
import { ChainOfCall } from './ChainOfCall';

/** A real method's way to the check of a permission, and the button that plays it. */
export function FollowCall(request: FollowRequest): ReactNode {
  const found = useQuery('callChain', request);
  // Its place is kept, so that what lies below does not jump.
  if (found?.permission !== request.permission) return <div aria-hidden className="h-44" />;
  const { links, question, isGeneral } = found;
  function follow(): void {
    if (!question) return followOnStage(request);
    useView.setState({ question });
    go('permissions/ask');
  }
  return (
    <div className="flex w-full flex-col items-start gap-2">
      {!isGeneral && <ChainOfCall links={links} />}
      <Button small look={isGeneral ? 'plain' : 'primary'} icon={Play} onClick={follow}>
        {isGeneral ? 'Follow a check of it' : 'Follow this call'}
      </Button>
    </div>
  );
}
