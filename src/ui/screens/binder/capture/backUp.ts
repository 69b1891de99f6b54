/** On a phone the page scrolls as a whole, so what a press leads to may start above the window. */
export function backUpTo(element: Element | null): void {
  scrollBy(0, Math.min(0, element?.getBoundingClientRect().top ?? 0));
}
