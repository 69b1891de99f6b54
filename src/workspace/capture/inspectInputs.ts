import { inspectCapture, type Inspection } from '../../analysis/capture/inspectCapture';
import { momentsOf } from '../../analysis/capture/moments';
import { Namer } from '../../analysis/capture/naming/namer';
import { readCapture, type Capture } from '../../formats/capture/capture';
import { hasUid } from '../../formats/device/packages/packagesList';
import { holdsCapture, type InputFile } from '../../formats/intake/inputFile';
import { loadAidl, loadServices } from '../../platform/code/aidl';
import { loadPlatform } from '../../platform/platform';
import { NEWEST_API } from '../../platform/releases';
import { detectRelease } from '../inputs/detectRelease';
import { marksOf } from '../inputs/deviceMarks';
import { ofOneDevice } from '../inputs/devices';
import { sortInputs } from '../inputs/sortInputs';
import { withPrintedGids } from '../setup/recordedApps';
import { settingsAfter, type Action } from '../workspace';

export interface Inspections extends Inspection {
  /** The files that are of other times, in the order in which they came. */
  otherMoments: Inspection[];
}

const GRAVEST_FIRST = ['error', 'warning', 'note', 'clear'];

/** The interfaces that the user gave to nodes, by descriptor or by a service's name. */
async function namedNodes({ files, services }: Capture, actions: Action[], api: number): Promise<Map<number, string>> {
  const namings = actions.flatMap((action) =>
    action.type === 'set-node' && files.includes(action.file) ? action : [],
  );
  if (namings.length === 0) return new Map();
  const known = await loadServices(api);
  for (const { name, descriptor } of services) if (descriptor) known.set(name, descriptor);
  return new Map(namings.map(({ node, name }) => [node, known.get(name) ?? name]));
}

/** Reads the binder data among the inputs, a moment at a time. The last file's moment leads: its gravest, if it has several. */
export async function inspectInputs(inputs: InputFile[], actions: Action[] = []): Promise<Inspections> {
  const files = inputs.filter(holdsCapture).map(({ path, text }) => ({ path, text, warn: () => undefined }));
  const sorted = sortInputs(inputs, settingsAfter([]));
  const detected = detectRelease(sorted);
  const { aids } = await loadPlatform(detected.api, sorted.overlays);
  const packages = withPrintedGids(sorted.listed, sorted.record, 0).filter(hasUid);
  const ofDevice = new Set(ofOneDevice(inputs).map(({ path }) => path));
  const moments: Inspection[] = [];
  for (const capture of momentsOf(files.map(readCapture))) {
    // This device's release and packages say nothing of another's capture.
    const isOurs = capture.files.every((path) => ofDevice.has(path));
    const [built] = inputs.flatMap((file) => (capture.files.includes(file.path) && marksOf(file)?.buildRelease) || []);
    const stated =
      capture.trace?.api ??
      settingsAfter(actions).api ??
      (isOurs && detected.reason.source ? detected.api : built?.api);
    const api = Math.min(NEWEST_API, stated ?? NEWEST_API);
    const namer = new Namer(await loadAidl(api), await namedNodes(capture, actions, api));
    moments.push(
      inspectCapture(capture, {
        aids,
        packages: isOurs ? packages : [],
        namer,
        api,
        isReleaseKnown: stated !== undefined,
      }),
    );
  }
  const [lead] = moments
    .filter((moment) => moment.files.includes(files.at(-1)?.path ?? ''))
    .reverse()
    .sort((a, b) => GRAVEST_FIRST.indexOf(a.verdict.status) - GRAVEST_FIRST.indexOf(b.verdict.status));
  if (!lead) throw new Error('There is no binder data among the files.');
  return { ...lead, otherMoments: moments.filter((moment) => moment !== lead) };
}
