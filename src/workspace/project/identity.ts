import type { Source } from '../../base/source';
import { wholeNumber } from '../../base/words';
import type { ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import type { Setting } from '../../formats/app/gradle/moduleSettings';
import { conventionOf, type Module } from '../../formats/app/gradle/modules';
import { settingOf, suffixesOf, type Variant } from '../../formats/app/gradle/variants';
import { android, childrenNamed, type XmlElement } from '../../formats/containers/xml';
import { hasPlaceholder } from '../../platform/names';
import type { OpenValue, Supposed } from './project';

/** An app's name and levels, and the reason for each that is not sure. */
export interface Identity {
  applicationId: Supposed<string>;
  targetSdk: Supposed<number>;
  minSdk: Supposed<number>;
  open: OpenValue[];
}

type Doubt = Omit<OpenValue, 'key'>;

/** Flutter keeps its levels in its own SDK. These are those of 3.35. */
const FLUTTER = new Map([
  ['flutter.targetSdkVersion', 36],
  ['flutter.compileSdkVersion', 36],
  ['flutter.minSdkVersion', 24],
]);

export function doubtOf({ value, written, source }: Setting): Doubt {
  if (written?.startsWith('flutter.'))
    return { cause: 'The API levels come from the Flutter SDK that builds the app.', isShared: true, source };
  if (value !== undefined) return { cause: 'This value depends on how the build is started.', source };
  return { cause: `${written ? `The value of ${written}` : 'This value'} is worked out when the build runs.`, source };
}

/** Why a module's scripts say nothing of a value. */
export function silenceOf(module: Module, manifest: Source): Doubt {
  const [plugin, source] = conventionOf(module) ?? [];
  if (plugin && source) return { cause: `What ${plugin} sets could not be read.`, source };
  return module.script
    ? { cause: 'Not every value is set by a line that could be read.', source: { file: module.script.path, line: 1 } }
    : { cause: `The build script of ${module.path} is not among the files.`, source: manifest };
}

const levelOf = (setting: Setting | undefined): number | undefined =>
  wholeNumber(setting?.value?.replace(/^android-/, '')) ?? FLUTTER.get(setting?.written ?? '');

/** The merger refuses a higher target for a manifest with a filter whose component does not say if it is exported. */
const LAST_WITH_IMPLIED_EXPORT = 30;
const leavesExportOpen = (root: XmlElement): boolean =>
  childrenNamed(root, 'application')
    .flatMap((application) => childrenNamed(application, 'activity', 'service', 'receiver'))
    .some(
      (each) =>
        childrenNamed(each, 'intent-filter').length > 0 &&
        android(each, 'exported') === undefined &&
        !each.attributes.has('tools:node'),
    );

export function identityOf(module: Module, variant: Variant, own: ModuleManifests): Identity {
  const { settings } = module;
  const open: OpenValue[] = [];
  const silence = silenceOf(module, own.main.source);
  function supposed<Value>(key: OpenValue['key'], value: Value | undefined, doubt: Doubt | undefined): Supposed<Value> {
    if (doubt) open.push({ key, ...doubt });
    return { value, isSure: !doubt };
  }
  function level(key: 'targetSdk' | 'minSdk', inManifest: number | undefined, standIn?: number): Supposed<number> {
    const setting = settingOf(settings, variant, key);
    if (setting) {
      const value = setting.value === undefined && standIn === LAST_WITH_IMPLIED_EXPORT ? undefined : levelOf(setting);
      const doubt = setting.isSure && value !== undefined ? undefined : doubtOf(setting);
      return { ...supposed(key, value ?? standIn, doubt), source: setting.source };
    }
    // No minimum is an ordinary thing, unless the target is missing too.
    const isDoubtful =
      inManifest === undefined &&
      (key === 'targetSdk' || (conventionOf(module) !== undefined && open.some((each) => each.key === 'targetSdk')));
    return supposed(key, inManifest ?? standIn, isDoubtful ? silence : undefined);
  }

  const id = settingOf(settings, variant, 'applicationId');
  const suffixes = suffixesOf(settings, variant).filter(({ value }) => value !== null);
  const start = id?.value ?? (own.namespace && !hasPlaceholder(own.namespace) ? own.namespace : undefined);
  const name = start && [start, ...suffixes.map(({ value }) => value?.replace(/^\./, ''))].filter(Boolean).join('.');
  const unsure = [id ?? settingOf(settings, variant, 'namespace'), ...suffixes].find(
    (setting) => setting && !setting.isSure,
  );
  const isSilent = !name || (!id && conventionOf(module) !== undefined);
  return {
    applicationId: supposed('applicationId', name, unsure ? doubtOf(unsure) : isSilent ? silence : undefined),
    targetSdk: level(
      'targetSdk',
      own.targetSdk,
      leavesExportOpen(own.main) ? LAST_WITH_IMPLIED_EXPORT : levelOf(settingOf(settings, variant, 'compileSdk')),
    ),
    minSdk: level('minSdk', own.minSdk),
    open,
  };
}
