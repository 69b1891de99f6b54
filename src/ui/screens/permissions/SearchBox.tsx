import { Search } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { isTyping } from '../../kit/isTyping';
import { useWidth } from '../../kit/useWidth';
import { useView } from '../../state/viewStore';

const ROOM_FOR_A_HINT = 210;

export function SearchBox({ hint }: { hint: string }): ReactNode {
  const search = useView((view) => view.search);
  const input = useRef<HTMLInputElement>(null);
  const [measure, width] = useWidth();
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
    <div ref={measure} className="relative ml-auto min-w-28 flex-1 sm:max-w-64">
      <Search size={13} aria-hidden className="pointer-events-none absolute top-2 left-2.5 text-muted" />
      <input
        ref={input}
        type="search"
        aria-label="Search"
        placeholder={width >= ROOM_FOR_A_HINT ? hint : 'Search'}
        title="An app, permission, service, method or gid; a word such as dangerous, prompt or denied; or holds:CAMERA, gid:3003, uid:1000"
        className="field h-7 w-full truncate pl-7 text-sm"
        value={search}
        onChange={({ target }) => useView.setState({ search: target.value })}
      />
    </div>
  );
}
