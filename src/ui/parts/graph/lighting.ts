import { idOf, type Subject } from '../../../workspace/results/subject';
import { passesThrough, type Chain } from './chains';
import type { Layout } from './layout';

/** `plain`: nothing is selected. */
export type Light = 'selected' | 'lit' | 'dim' | 'plain';

export type Lighting = (part: { chains: Chain[]; subject?: Subject; user?: string }) => Light;

/** Lights the chains through the selection, both ways. */
export function lightingOf({ apps }: Layout, selection: Subject | null): Lighting {
  const lit = new Set(
    apps.flatMap(({ card }) => card.chains.filter((chain) => selection && passesThrough(chain, selection))),
  );
  // With one app drawn, all its chains would light, which says nothing.
  const isPlain = lit.size === 0 || (selection?.kind === 'package' && apps.length === 1);
  return ({ chains, subject, user = subject?.kind === 'code' ? subject.name : undefined }) => {
    // Two libraries that share a permission have nothing to do with each other.
    if (!isPlain && selection?.kind === 'code' && user !== undefined && user !== selection.name) return 'dim';
    if (subject && selection && idOf(subject) === idOf(selection)) return 'selected';
    return isPlain ? 'plain' : chains.some((chain) => lit.has(chain)) ? 'lit' : 'dim';
  };
}
