import type { CSSProperties, ReactNode } from 'react';
import { useEffect, useState } from 'react';
import type { Box } from '../../kit/geometry';
import { track } from '../../state/workspaceStore';
import type { Lit } from './lighting';
import { CardBox, FrameBox, LinkLine } from './parts';

let loaded: typeof import('./FlowCanvas') | undefined;

/** React Flow is a third of the first visit's script, so the same parts are drawn without it until it has come. */
export function Canvas({ lit, zoom }: { lit: Lit; zoom: number }): ReactNode {
  const [flow, setFlow] = useState(loaded);
  useEffect(() => {
    if (!flow) void track(async () => setFlow((loaded = await import('./FlowCanvas'))));
  }, [flow]);
  if (flow) return <flow.FlowCanvas lit={lit} zoom={zoom} />;
  const at = ({ x, y, width, height }: Box): CSSProperties => ({
    position: 'absolute',
    left: x,
    top: y,
    width,
    height,
  });
  return (
    <div className="origin-top-left" style={{ scale: zoom }}>
      {lit.frames.map((each) => (
        <div key={each.placed.frame.id} style={at(each.placed)}>
          <FrameBox {...each} />
        </div>
      ))}
      <svg aria-hidden className="absolute overflow-visible">
        {lit.links.map((each) => (
          <LinkLine key={each.link.id} {...each} />
        ))}
      </svg>
      {lit.cards.map((each) => (
        <div key={each.placed.card.id} style={at(each.placed)}>
          <CardBox {...each} />
        </div>
      ))}
    </div>
  );
}
