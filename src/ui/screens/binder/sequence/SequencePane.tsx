import { Download } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { sequenceOf, toMermaid } from '../../../../analysis/binder/sequence';
import type { Run } from '../../../../simulation/binder/timeline';
import { Button } from '../../../kit/Button';
import { download } from '../../../kit/download';
import { Checkbox } from '../../../kit/fields';
import { seek, usePlayer } from '../../../state/player';
import { SequenceDiagram } from './SequenceDiagram';
import { toSvg } from './toSvg';

/** The diagram of the steps that are watched, or of the whole run. What is shown is what is exported. */
export function SequencePane({ run, first, last }: { run: Run; first: number; last: number }): ReactNode {
  const depth = usePlayer((state) => state.depth);
  const current = usePlayer(({ step }) => step);
  const [isWhole, setWhole] = useState(false);
  const sequence = useMemo(
    () => (isWhole ? sequenceOf(run, depth) : sequenceOf(run, depth, first, last + 1)),
    [run, depth, isWhole, first, last],
  );
  return (
    <div className="flex flex-col max-lg:h-112 lg:min-h-0 lg:flex-1">
      <div className="flex items-center gap-1 border-b bg-panel py-0.5 pr-2 pl-4 text-sm">
        <h2 className="mr-auto eyebrow">Sequence</h2>
        <Checkbox label="Whole run" checked={isWhole} onChange={setWhole} />
        <Button
          small
          look="quiet"
          icon={Download}
          onClick={() => download('sequence.svg', toSvg(sequence), 'image/svg+xml')}
        >
          SVG
        </Button>
        <Button small look="quiet" icon={Download} onClick={() => download('sequence.mmd', toMermaid(sequence))}>
          Mermaid
        </Button>
      </div>
      <SequenceDiagram sequence={sequence} step={current} onSeek={seek} />
    </div>
  );
}
