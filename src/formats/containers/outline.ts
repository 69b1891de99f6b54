import { LIMITS } from '../limits';

/** A line of a dump, with the lines that are indented under it. */
export interface OutlineNode {
  text: string;
  line: number;
  children: OutlineNode[];
}

export function readOutline(text: string): OutlineNode[] {
  const top: OutlineNode[] = [];
  const open: { indent: number; node: OutlineNode }[] = [];
  text.split('\n').forEach((raw, index) => {
    const indent = raw.search(/\S/);
    if (indent < 0) return;
    while ((open.at(-1)?.indent ?? -1) >= indent || open.length > LIMITS.nesting) open.pop();
    const node = { text: raw.trim(), line: index + 1, children: [] };
    (open.at(-1)?.node.children ?? top).push(node);
    open.push({ indent, node });
  });
  return top;
}
