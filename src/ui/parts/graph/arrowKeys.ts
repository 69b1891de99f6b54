import type { KeyboardEvent } from 'react';

const DIRECTIONS: Record<string, [x: number, y: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Moves the focus to the nearest button in the arrow's direction. */
export function followArrow(event: KeyboardEvent<HTMLElement>): void {
  const direction = DIRECTIONS[event.key];
  if (!direction || event.altKey || event.metaKey || !(event.target instanceof HTMLButtonElement)) return;
  const from = event.target.getBoundingClientRect();
  const costs = [...event.currentTarget.querySelectorAll('button')].flatMap((button) => {
    const to = button.getBoundingClientRect();
    const [x, y] = [to.left - from.left, to.top - from.top];
    const ahead = x * direction[0] + y * direction[1];
    return ahead > 8 ? { button, cost: ahead + (direction[0] === 0 ? Math.abs(x) / 4 : Math.abs(y) * 30) } : [];
  });
  event.preventDefault();
  costs.sort((a, b) => a.cost - b.cost)[0]?.button.focus();
}
