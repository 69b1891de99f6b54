import type { InputFile } from '../../formats/intake/inputFile';
import { useView } from './viewStore';
import { useWorkspace } from './workspaceStore';

/** One project is drawn at a time, so one that joins other apps takes the graph. Else its drop would seem to do nothing. */
export function showArrival(before: InputFile[]): void {
  const apps = useWorkspace.getState().evaluation?.assumptions ?? [];
  const known = new Set(before.map(({ path }) => path));
  const arrival = apps.find(({ file, project }) => project && !known.has(file));
  if (arrival && apps.some(({ file }) => known.has(file))) useView.setState({ focus: [arrival.name.value] });
}
