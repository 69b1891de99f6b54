import type { InputFile } from '../../formats/intake/inputFile';
import { holdsCapture, isLog } from '../../formats/intake/inputFile';
import { EXCERPT_SUFFIX } from '../../formats/log/excerpt';
import type { FileToRead } from '../../formats/intake/rawFile';
import { SCENARIO_FORMAT } from '../../simulation/binder/scenario';
import { addInputs } from '../../workspace/inputs/addInputs';
import { inWorker } from '../worker/bridge';
import { openScenarioText } from './binderStore';
import { readCodeLater } from './codeReading';
import { notify, runJob } from './jobs';
import { openStored } from './openStored';
import { openInRecovery } from './recoveryStore';
import { leaveSlot } from './savedWork';
import { showArrival } from './showArrival';
import { verifyLater } from './verification';
import { go, resetView, select, showWhy, useView } from './viewStore';
import { revise, track, typedFiles, useWorkspace, type Revision } from './workspaceStore';

// These have no app of their own to show, and so are added to an example.
const ONLY_DESCRIBE = ['files', 'processes'];
const MANY_PACKAGES = 12;

export function addFiles(pending: FileToRead[] | Promise<FileToRead[]>): Promise<void> {
  return track(async () => {
    const files = await pending;
    notify(null);
    const arrival = await runJob('Reading', 'read', [files]);
    if (!arrival) return;
    const { inputs, workspace } = arrival;
    const [signed = [], updates = [], certificates = []] = [arrival.signed, arrival.updates, arrival.certificates].map(
      (places) => places.flatMap((place) => files[place] ?? []),
    );
    const isForRecovery = updates.length + certificates.length > 0;
    if (workspace) await openStored(workspace, 'file');
    if (arrival.oldSide) await reviewDiff(arrival.oldSide, inputs);
    else if (inputs.length > 0) await keepOrPlay(inputs);
    else if (!workspace && !isForRecovery) notify('That folder holds no file that Sandglass reads.');
    if (isForRecovery) openInRecovery(updates, certificates);
    verifyLater(inputs, signed);
    readCodeLater(arrival, files);
  });
}

/** A diff is a workspace of its own. The work that was open stays saved, and one undo away. */
export function reviewDiff(oldSide: InputFile[], newSide: InputFile[]): Promise<void> {
  leaveSlot();
  resetView();
  go('review');
  const baseline = { inputs: addInputs([], oldSide), actions: [], isPartial: false };
  return revise(() => ({ inputs: addInputs([], newSide), actions: [], example: null, baseline }));
}

/** A binder scenario is played, and is no part of the device. */
async function keepOrPlay(read: InputFile[]): Promise<void> {
  const scenarios = read.filter(
    ({ status, text }) => status === 'unrecognised' && text?.includes(`"${SCENARIO_FORMAT}"`),
  );
  if (scenarios.length < read.length) await keep(read.filter((file) => !scenarios.includes(file)));
  const text = scenarios.at(-1)?.text;
  if (text) openScenarioText(text);
}

async function keep(read: InputFile[]): Promise<void> {
  const { lateInstalls } = await import('../../workspace/inputs/lateInstalls');
  const { revision } = useWorkspace.getState();
  // A file that cannot be read is no reason to take the example away.
  const replacesExample =
    revision.example !== null &&
    read.some((file) => file.status === 'read' && !ONLY_DESCRIBE.includes(file.content.kind));
  const base = replacesExample
    ? { inputs: revision.inputs.filter(({ status }) => status !== 'read'), actions: [], example: null }
    : revision;
  const inputs = addInputs(base.inputs, read);
  if (replacesExample) resetView();
  else useView.setState({ focus: null });
  const failed = inputs.find((file) => file.status !== 'read' && !base.inputs.includes(file));
  // A stray file among good ones is listed with the findings, and need not take their place.
  const isStray = failed?.status === 'unrecognised' && read.some(({ status }) => status === 'read');
  if (failed && !isStray) select({ kind: 'file', name: failed.path });
  const route = failed ? undefined : routeFor(read);
  if (route) go(route);
  else if (failed || (useView.getState().route[0] ?? 'permissions') !== 'permissions') showWhy();
  // With a file of the user's, it is the user's work, and is saved.
  const example = read.some(({ status }) => status === 'read') ? null : base.example;
  await revise(() => ({ ...base, example, inputs, actions: [...base.actions, ...lateInstalls(base, inputs)] }));
  showArrival(base.inputs);
}

/** The view that some kinds of file are best met in. A bugreport has both packages and binder, and stays on the screen it was dropped on. */
function routeFor(read: InputFile[]): string | undefined {
  const contents = read.flatMap((file) => (file.status === 'read' ? file.content : []));
  const packages = contents.reduce(
    (sum, content) =>
      sum + (content.kind === 'dump' ? (content.record?.packages.length ?? 0) : Number(content.kind === 'manifest')),
    0,
  );
  // The excerpt of a bugreport's logs is not what it was dropped for, and an app that joins a log is.
  if (
    read.some((file) => isLog(file) && !file.path.endsWith(EXCERPT_SUFFIX)) ||
    useView.getState().route[0] === 'errors'
  )
    return 'errors';
  if (contents.every(({ kind }) => kind === 'processes')) return 'permissions/launch/compare';
  if (read.some(holdsCapture) && (packages === 0 || useView.getState().route[0] === 'binder')) return 'binder/capture';
  // A list with no gids has nothing to draw.
  const listed = contents.flatMap((content) => (content.kind === 'packages-list' ? content.packages : []));
  return packages + listed.filter(({ gids }) => !gids).length > MANY_PACKAGES ? 'permissions/packages' : undefined;
}

let lastWritten: { paths: string; revision: Revision } | undefined;

/** Saves texts from an editor as inputs. Keystrokes in one file join into a single undo. */
export function writeFiles(texts: Record<string, string>): Promise<void> {
  const paths = Object.keys(texts);
  return track(async () => {
    const written = await inWorker((core) => core.readTexts(Object.entries(texts)));
    const { revision } = useWorkspace.getState();
    for (const file of written) typedFiles.add(file);
    const byPath = new Map([...revision.inputs, ...written].map((file) => [file.path, file]));
    const next = {
      ...revision,
      inputs: [...byPath.values()].filter(({ path, text }) => !paths.includes(path) || text?.trim()),
    };
    const amend = lastWritten?.revision === revision && lastWritten.paths === paths.join();
    const evaluated = revise(() => next, { amend, isEdit: true });
    lastWritten = { paths: paths.join(), revision: useWorkspace.getState().revision };
    await evaluated;
  });
}

export function addPastedText(text: string): Promise<void> {
  const taken = useWorkspace.getState().revision.inputs.map(({ path }) => path);
  let path = 'pasted.txt';
  for (let copy = 2; taken.includes(path); copy++) path = `pasted-${copy}.txt`;
  return addFiles([{ path, blob: new Blob([text]) }]);
}

export function removeFiles(paths: string[]): void {
  if (paths.includes(useView.getState().selection?.name ?? '')) select(null);
  void revise((revision) => ({
    ...revision,
    inputs: revision.inputs.filter(({ path }) => !paths.includes(path)),
    // Another file may come to have such a name.
    actions: revision.actions.filter((action) => !('file' in action) || !paths.includes(action.file)),
  }));
}

export function clearFiles(): void {
  resetView();
  void revise(() => ({ inputs: [], actions: [], example: null }));
}
