import type { Possibility } from '../../analysis/explain/reading';
import type { Facts } from '../../formats/log/wordings/wording';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Replay } from '../replay/replay';
import type { Evaluation } from '../results/assessor';
import type { Settlement } from './diagnosis';

/** An error, beside the device that the loaded files make. */
export interface Case {
  facts: Facts;
  form: string | undefined;
  permissions: string[];
  /** What the text alone suggests. */
  possibilities: Possibility[];
  /** The input that holds the log's excerpt. */
  file: string;
  /** The loaded package that the error is of. */
  app: InstalledPackage | undefined;
  replay: Replay;
  evaluation: Evaluation;
}

/** Gives nothing where the files do not bear on the error. */
export type Settler = (error: Case) => Settlement | undefined | Promise<Settlement | undefined>;

/** The apps that were brought as a project, manifest or APK, and not recorded by a device. */
export const loadedApps = ({ packages }: Evaluation): InstalledPackage[] =>
  packages.flatMap(({ computed }) => (computed && !computed.app.recorded ? computed : []));

export const OTHER_BUILD = {
  text: 'The device has another build of the app, or runs another release.',
  remedy: 'Uninstall the app and install this build. Set the release here to that of the device.',
};
