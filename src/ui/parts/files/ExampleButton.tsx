import type { ReactNode } from 'react';
import { EXAMPLES } from '../../../workspace/examples/gallery';
import { Button } from '../../kit/Button';
import { openExample } from '../../state/openExample';

export function ExampleButton({ id, children = 'See an example' }: { id: string; children?: string }): ReactNode {
  const example = EXAMPLES.find((each) => each.id === id);
  return (
    example && (
      <Button small onClick={() => void openExample(example)}>
        {children}
      </Button>
    )
  );
}
