import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FollowRequest } from '../../../workspace/code/followRequest';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { followOnStage } from '../../state/binderStore';
import { useQuery } from '../../state/useQuery';
import { go, useView } from '../../state/viewStore';
import { ChainOfCall } from './ChainOfCall';

/** A real method's way to the check of a permission, and the button that plays it. */
export function FollowCall({ only, ...request }: FollowRequest & { only?: 'chain' | 'button' }): ReactNode {
  const found = useQuery('callChain', request);
  // Its place is kept, so that what lies below does not jump.
  if (found?.permission !== request.permission)
    return <div aria-hidden className={only === 'button' ? 'h-7' : only ? 'h-25' : 'h-44'} />;
  const { links, question, isGeneral } = found;
  function follow(): void {
    if (!question) return followOnStage(request);
    useView.setState({ question });
    go('permissions/ask');
  }
  return (
    <div className={classes('flex flex-col items-start gap-2', only !== 'button' && 'w-full')}>
      {only === 'chain' && isGeneral && <p className="text-sm text-muted">No method that needs it is known.</p>}
      {only !== 'button' && !isGeneral && <ChainOfCall links={links} />}
      {only !== 'chain' && (
        <Button small look={isGeneral || only ? 'plain' : 'primary'} icon={Play} onClick={follow}>
          {isGeneral ? 'Follow a check of it' : 'Follow this call'}
        </Button>
      )}
    </div>
  );
}
