import { create } from 'zustand';
import type { Source } from '../../base/source';
import type { Question } from '../../workspace/results/ask';
import type { Filter } from '../../workspace/results/filter';
import type { Subject } from '../../workspace/results/subject';
import { VIEWS_WITH_WHY } from './routes';

export type DialogName =
  'paste' | 'gallery' | 'assumptions' | 'fetch' | 'source' | 'share' | 'saved' | 'palette' | 'shortcuts';

interface ViewState {
  /** The address after `#/`, in parts. */
  route: string[];
  selection: Subject | null;
  /** The place that the source pane shows. Null: the selection's first. */
  source: Source | null;
  /** The packages to draw. Null: a default choice. */
  focus: string[] | null;
  search: string;
  filter: Filter;
  question: Question | null;
  /** The processes that Launch starts and compares. */
  processes: string[];
  dialog: DialogName | null;
}

/** Inside another page, where there is room for one screen and nothing is saved. */
export const IS_EMBEDDED = new URLSearchParams(location.search).has('embed');

const FRESH_GRAPH = { selection: null, source: null, focus: null, search: '', filter: 'all' } as const;
const FRESH_VIEW = { ...FRESH_GRAPH, question: null, processes: [] };

export const useView = create<ViewState>(() => ({ ...FRESH_VIEW, route: [], dialog: null }));

export function showRoute(route: string): void {
  useView.setState({ route: route.split('/').filter(Boolean) });
}

export function go(route: string): void {
  location.hash = `/${route}`;
  showRoute(route);
}

export function select(selection: Subject | null, source: Source | null = null): void {
  useView.setState({ selection, source });
}

export function showDialog(dialog: DialogName | null): void {
  useView.setState({ dialog });
}

export function resetView(): void {
  useView.setState(FRESH_VIEW);
}

export function toggleSelection(subject: Subject): void {
  const { selection } = useView.getState();
  select(selection?.kind === subject.kind && selection.name === subject.name ? null : subject);
}

/** Goes to the graph of one package, with something of it selected. */
export function showInGraph(packageName: string, selection: Subject | null, source: Source | null = null): void {
  useView.setState({ ...FRESH_GRAPH, selection, source, focus: [packageName] });
  go('permissions');
}

/** Leaves a view that has no Why panel for one that has. */
export function showWhy(): void {
  const [screen = 'permissions', view = 'graph'] = useView.getState().route;
  if (screen !== 'permissions' || !VIEWS_WITH_WHY.includes(view)) go('permissions');
}

/** Lists the packages that pass a search such as `gid:3003`. */
export function showPackages(search: string): void {
  useView.setState({ ...FRESH_GRAPH, search });
  go('permissions/packages');
}
