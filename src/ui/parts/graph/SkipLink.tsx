import type { ReactNode } from 'react';

/** The first stop of the Tab key. It leads into the graph, or where there is none, to the screen's content. */
export function SkipLink({ toGraph }: { toGraph: boolean }): ReactNode {
  function skip(): void {
    const target =
      document.querySelector<HTMLElement>('[aria-label="Permission graph"] button') ?? document.querySelector('main');
    if (target && target.tabIndex < 0) target.tabIndex = -1;
    target?.focus();
  }
  return (
    <button
      type="button"
      className="absolute top-2 left-2 z-50 rounded-md bg-accent px-3 py-1.5 font-medium text-on-accent not-focus:sr-only"
      onClick={skip}
    >
      Skip to the {toGraph ? 'graph' : 'content'}
    </button>
  );
}
