import { Handle, Position, ReactFlow, type Edge, type EdgeProps, type Node, type NodeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import { useMemo } from 'react';
import type { Box } from '../../kit/geometry';
import { select } from '../../state/viewStore';
import type { Lit } from './lighting';
import { CardBox, FrameBox, LinkLine } from './parts';

type CardNode = Node<Lit['cards'][number], 'card'>;
type FrameNode = Node<Lit['frames'][number], 'frame'>;
type LinkEdge = Edge<Lit['links'][number], 'link'>;

const NODE_TYPES = {
  card: ({ data }: NodeProps<CardNode>): ReactNode => (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} className="invisible" />
      <CardBox {...data} />
      <Handle type="source" position={Position.Right} isConnectable={false} className="invisible" />
    </>
  ),
  frame: ({ data }: NodeProps<FrameNode>): ReactNode => <FrameBox {...data} />,
};
const EDGE_TYPES = { link: ({ data }: EdgeProps<LinkEdge>): ReactNode => data && <LinkLine {...data} /> };

function flowOf({ frames, cards, links }: Lit): { nodes: (CardNode | FrameNode)[]; edges: LinkEdge[] } {
  const at = ({ x, y, width, height }: Box): Pick<CardNode, 'position' | 'width' | 'height' | 'measured'> => ({
    position: { x, y },
    width,
    height,
    measured: { width, height },
  });
  return {
    nodes: [
      ...cards.map((data): CardNode => ({
        id: data.placed.card.id,
        type: 'card',
        ...at(data.placed),
        zIndex: 3,
        data,
      })),
      ...frames.map((data): FrameNode => ({
        id: data.placed.frame.id,
        type: 'frame',
        ...at(data.placed),
        zIndex: 0,
        data,
      })),
    ],
    edges: links.map((data): LinkEdge => ({
      id: data.link.id,
      source: data.link.source,
      target: data.link.target,
      type: 'link',
      zIndex: data.light === 'lit' ? 2 : 1,
      domAttributes: { 'aria-hidden': true },
      data,
    })),
  };
}

export function FlowCanvas({ lit, zoom }: { lit: Lit; zoom: number }): ReactNode {
  const { nodes, edges } = useMemo(() => flowOf(lit), [lit]);
  return (
    <ReactFlow
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      viewport={{ x: 0, y: 0, zoom }}
      minZoom={0.1}
      zIndexMode="manual"
      nodesDraggable={false}
      nodesConnectable={false}
      nodesFocusable={false}
      edgesFocusable={false}
      elementsSelectable={false}
      panOnDrag={false}
      zoomOnScroll={false}
      zoomOnPinch={false}
      zoomOnDoubleClick={false}
      preventScrolling={false}
      panActivationKeyCode={null}
      disableKeyboardA11y
      onPaneClick={() => select(null)}
      className="!absolute !bg-transparent [&_.react-flow\_\_attribution]:bg-transparent [&_.react-flow\_\_attribution_a]:text-muted [&_.react-flow\_\_pane]:!touch-auto"
    />
  );
}
