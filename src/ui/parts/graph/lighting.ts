import { idOf, type Subject } from '../../../workspace/results/subject';
import { passesThrough, type Chain } from './chains';
import type { Layout, Link, PlacedCard, PlacedFrame } from './layout';

/** `plain`: nothing is selected. */
type Light = 'selected' | 'lit' | 'dim' | 'plain';

/** A layout, with the chains through the selection lit. */
export interface Lit {
  frames: { placed: PlacedFrame; light: Light }[];
  cards: { placed: PlacedCard; light: Light }[];
  links: { link: Link; light: Light; isHeld: boolean }[];
}

export function light({ frames, cards, links }: Layout, selection: Subject | null): Lit {
  const isLit = (chain: Chain): boolean => selection !== null && passesThrough(chain, selection);
  const selectedId = selection && idOf(selection);
  const isAnyLit = cards.some(({ card }) => card.id === selectedId || card.chains.some(isLit));
  const lightOf = (id: string, chains: Chain[]): Light =>
    id === selectedId ? 'selected' : !isAnyLit ? 'plain' : chains.some(isLit) ? 'lit' : 'dim';
  return {
    frames: frames.map((placed) => ({ placed, light: lightOf(placed.frame.id, []) })),
    cards: cards.map((placed) => ({ placed, light: lightOf(placed.card.id, placed.card.chains) })),
    links: links.map((link) => {
      const own = lightOf(link.id, link.chains);
      return {
        link,
        light: own,
        isHeld: (own === 'lit' ? link.chains.filter(isLit) : link.chains).some(({ status }) => status === 'granted'),
      };
    }),
  };
}
