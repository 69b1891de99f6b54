import type { InputFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { actionsUpTo, type Example } from '../../workspace/examples/example';
import { FIRST_VISIT } from '../../workspace/examples/firstVisit';
import { inWorker } from '../worker/bridge';
import { readCodeLater } from './codeReading';
import { runJob } from './jobs';
import { NO_UPDATE, useRecovery } from './recoveryStore';
import { verifyLater } from './verification';
import { go, resetView, select, showRoute, useView } from './viewStore';
import { revise, track, useWorkspace, type Revision } from './workspaceStore';

async function fetchFiles({ folder, id }: Example, paths: string[] = []): Promise<(FileToRead & { blob: Blob })[]> {
  return Promise.all(
    paths.map(async (path) => {
      const response = await fetch(`examples/${folder ?? id}/${path}`);
      if (!response.ok) throw new Error(`The example file ${path} could not be fetched (status ${response.status}).`);
      return { path, blob: await response.blob() };
    }),
  );
}

/** Text needs none of the readers of archives, which the first visit then does not have to load. */
async function readExample(
  files: (FileToRead & { blob: Blob })[],
  isFirstVisit = false,
): Promise<{ inputs: InputFile[]; lookCloser?: () => void }> {
  if (files.some(({ path }) => /\.(apk|log)$/.test(path))) {
    const arrival = await runJob('Reading', 'read', [files]);
    if (!arrival) return { inputs: [] };
    const lookCloser = (): void => {
      verifyLater(
        arrival.inputs,
        arrival.signed.flatMap((place) => files[place] ?? []),
      );
      readCodeLater(arrival, files);
    };
    return { inputs: arrival.inputs, lookCloser };
  }
  const texts = await Promise.all(
    files.map(async ({ path, blob }): Promise<[string, string]> => [path, await blob.text()]),
  );
  return {
    inputs: await inWorker((core) => (isFirstVisit ? core.readFirstVisit(texts) : core.readTexts(texts))),
  };
}

interface Arrival {
  step?: number;
  /** Stay on the present screen. */
  keepRoute?: boolean;
  /** Go to the step's screen, and leave the address bar as it is. */
  keepAddress?: boolean;
}

let lastAsked = 0;

export const hasAskedForExample = (): boolean => lastAsked > 0;

export function openExample(example: Example, arrival: Arrival = {}): Promise<void> {
  const asked = ++lastAsked;
  const before = useWorkspace.getState().revision;
  return track(async () => {
    const { inputs, lookCloser } = await readExample(await fetchFiles(example, example.files), example === FIRST_VISIT);
    const old = example.oldFiles && (await readExample(await fetchFiles(example, example.oldFiles)));
    const baseline = old && { inputs: old.inputs, actions: [], isPartial: true };
    const [update, ...certificates] = await fetchFiles(
      example,
      example.update && [example.update.file, example.update.certificate],
    );
    // The user's own files, dropped in the meantime, come first, and so does an example that was asked for later.
    const now = useWorkspace.getState().revision;
    if (asked !== lastAsked || (now !== before && now.example === null)) return;
    if (update) useRecovery.setState({ ...NO_UPDATE, update, certificates });
    await showStep(example, { inputs, baseline }, arrival);
    lookCloser?.();
    old?.lookCloser?.();
  });
}

/** A step starts from the story's own actions, so it shows what it says whatever was tried in between. */
export function showStep(
  example: Example,
  files: Pick<Revision, 'inputs' | 'baseline'>,
  { step = 0, keepRoute, keepAddress }: Arrival,
): Promise<void> {
  const {
    select: subject,
    question = null,
    processes = [],
    route = question ? 'permissions/ask' : 'permissions',
  } = example.steps[step] ?? example.steps[0];
  resetView();
  useView.setState({ question, processes });
  // On a narrow screen the Why panel is a sheet, which would hide the graph that it explains.
  if (subject && matchMedia('(min-width: 1024px)').matches) select(subject);
  if (!keepRoute) (keepAddress ? showRoute : go)(route);
  return revise(() => ({
    inputs: files.inputs,
    baseline: files.baseline,
    actions: actionsUpTo(example, step),
    example: { id: example.id, step },
  }));
}
