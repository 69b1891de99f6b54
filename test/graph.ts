import { chainsOf } from '../src/ui/parts/graph/chains';
import { fit } from '../src/ui/parts/graph/fit';
import { layOut } from '../src/ui/parts/graph/layout';

/** What a 1366×768 window leaves to the graph, under a verdict of two lines. */
export const WINDOW = { width: 1015, height: 520 };

export const entriesOf = (evaluation) =>
  evaluation.packages.map((account) => ({ account, chains: chainsOf(account, evaluation.globalGroups, evaluation) }));

/** The graph as it first shows, with its cards, and the pairs of them that cover one another. */
export function drawn(evaluation, { width, height } = WINDOW, entries = entriesOf(evaluation)) {
  const { plan, open } = fit(entries, evaluation.openings, width, height);
  const layout = layOut(plan, (frame) => open.has(frame));
  const cards = [...layout.apps, ...layout.bands.flatMap((band) => band.cards)];
  const overlaps = cards.flatMap((a, index) =>
    cards
      .slice(0, index)
      .filter((b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height)
      .map((b) => [a.card.label, b.card.label]),
  );
  const outside = cards.filter(({ x, width: own }) => x < 0 || x + own > width).map(({ card }) => card.label);
  return { ...layout, cards, faults: [...overlaps, ...outside], labels: cards.map(({ card }) => card.label) };
}
