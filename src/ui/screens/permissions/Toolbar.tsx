import { Search } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { isTyping } from '../../kit/isTyping';
import { Segmented } from '../../kit/Segmented';
import { useView, type Filter } from '../../state/viewStore';
import { FILTERS } from '../../parts/graph/chains';

const FILTER_OPTIONS = Object.entries(FILTERS).map(([filter, { title }]) => [filter as Filter, title] as const);

export function Toolbar(): ReactNode {
  const search = useView((view) => view.search);
  const filter = useView((view) => view.filter);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusSearch(event: KeyboardEvent): void {
      if (event.key !== '/' || isTyping(event)) return;
      event.preventDefault();
      input.current?.select();
    }
    addEventListener('keydown', focusSearch);
    return () => removeEventListener('keydown', focusSearch);
  }, []);

  return (
    <div className="flex flex-wrap items-center gap-2 border-b bg-panel px-4 py-2">
      <div className="relative min-w-44 flex-1">
        <Search size={14} aria-hidden className="pointer-events-none absolute top-2.25 left-2.5 text-muted" />
        <input
          ref={input}
          type="search"
          aria-label="Search"
          placeholder="Search apps, permissions, gids"
          className="field w-full pl-8"
          value={search}
          onChange={({ target }) => useView.setState({ search: target.value })}
        />
      </div>
      <Segmented
        label="Filter"
        value={filter}
        options={FILTER_OPTIONS}
        onChange={(value) => useView.setState({ filter: value })}
      />
    </div>
  );
}
