import type { Finding } from '../../analysis/finding';
import type { Source } from '../../base/source';
import type { ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import type { Manifest } from '../../formats/app/manifest/manifest';
import type { Merged } from '../../simulation/merger/mergeManifests';

/** A value that the build's scripts did not give up. */
export interface OpenValue {
  key: 'applicationId' | 'targetSdk' | 'minSdk' | 'modules';
  /** A sentence on why it is not known. */
  cause: string;
  /** Other lines have the very same cause. */
  isShared?: boolean;
  source: Source;
}

export interface UnseenLibrary {
  /** `group:name:version`, `npm:name`, `pub:name`, or the path of a module. */
  name: string;
  source: Source;
}

export interface ExpectedRequest {
  name: string;
  library: string;
  source: Source;
}

/** How an application module became an app. It is plain data, for the views. */
export interface ProjectFacts {
  module: string;
  variant: string;
  variants: string[];
  builtVariants: string[];
  /** Gradle's merged manifest or report, when the requests come from it. */
  builtFile: string | null;
  isStale: boolean;
  minSdk: number | null;
  /** The local libraries that are merged in, highest priority first. */
  libraries: string[];
  /** Both are empty for a built variant. Nothing that is expected counts as requested. */
  unseen: UnseenLibrary[];
  expected: ExpectedRequest[];
  open: OpenValue[];
}

export interface Supposed<Value> {
  value: Value | undefined;
  isSure: boolean;
  /** The line of a script that sets it. */
  source?: Source;
}

export interface ProjectApp {
  /** Of its main manifest. */
  path: string;
  module: string;
  variants: string[];
  /** Whether it has the variant that was asked for. */
  hasVariant: boolean;
  applicationId: Supposed<string>;
  targetSdk: Supposed<number>;
  app: ModuleManifests;
  libraries: ModuleManifests[];
  /** Lays what Gradle has built over the merge of the sources. */
  finish: (merged: Merged, used: UsedValues) => { manifest: Manifest; facts: ProjectFacts; findings: Finding[] };
}

export interface UsedValues {
  name: string;
  targetSdk: number;
  /** The values that the user has given. */
  answered: OpenValue['key'][];
}
