import { unique } from '../../../base/collections';
import type { Block, ModuleSettings, Setting, SettingKey } from './moduleSettings';
import { joinNames } from './modules';

export interface Variant {
  name: string;
  buildType: Block;
  /** One of each dimension, highest priority first. */
  flavours: Block[];
}

const MOST_VARIANTS = 2000;

/** With one dimension, a flavour need not name it. */
const dimensionOf = ({ dimensions }: ModuleSettings, flavour: Block): string =>
  flavour.settings.get('dimension')?.value ?? dimensions[0] ?? '';

function flavoursByDimension(module: ModuleSettings): [string, Block[]][] {
  const flavours = [...module.flavours.values()];
  return unique([...module.dimensions, ...flavours.map((flavour) => dimensionOf(module, flavour))])
    .map((name): [string, Block[]] => [name, flavours.filter((flavour) => dimensionOf(module, flavour) === name)])
    .filter(([, own]) => own.length > 0);
}

const variantOf = (flavours: Block[], buildType: Block): Variant => ({
  name: joinNames([...flavours, buildType].map(({ name }) => name)),
  buildType,
  flavours,
});

/** The first is `release`, with the first flavour of each dimension. */
export function variantsOf(module: ModuleSettings): Variant[] {
  const combinations = flavoursByDimension(module).reduce<Block[][]>(
    (all, [, flavours]) =>
      all.flatMap((start) => flavours.map((flavour) => [...start, flavour])).slice(0, MOST_VARIANTS),
    [[]],
  );
  return combinations.flatMap((flavours) =>
    [...module.buildTypes.values()].map((buildType) => variantOf(flavours, buildType)),
  );
}

/** By its whole name, or by a part of it such as `debug` or `paid`. */
export function findVariant(variants: Variant[], wanted: string): Variant | undefined {
  const isIt = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase().replaceAll('-', '');
  return variants.find(({ name }) => isIt(name)) ?? variants.find((variant) => sourceSetsOf(variant).some(isIt));
}

/** Highest priority first, and without `main`. */
export function sourceSetsOf({ name, buildType, flavours }: Variant): string[] {
  const names = flavours.map((flavour) => flavour.name);
  return unique([name, buildType.name, joinNames(names), ...names]).filter(Boolean);
}

/** The variant of a library that Gradle pairs with the app's. */
export function matchingVariant(
  library: ModuleSettings,
  app: ModuleSettings,
  { buildType, flavours }: Variant,
): Variant {
  const first = (blocks: Block[], names: string[]): Block | undefined =>
    names.flatMap((name) => blocks.filter((block) => block.name === name))[0];
  const matched = flavoursByDimension(library).flatMap(([dimension, own]) => {
    const wanted = [
      ...flavours
        .filter((flavour) => dimensionOf(app, flavour) === dimension)
        .flatMap(({ name, fallbacks }) => [name, ...fallbacks]),
      ...[...flavours, app.defaults].flatMap(({ strategies }) => strategies.get(dimension) ?? []),
      ...flavours.map(({ name }) => name),
    ];
    // Flavours that are only guessed from source sets have no dimension, and one of them is not forced on the app.
    return first(own, wanted) ?? (dimension ? own.slice(0, 1) : []);
  });
  return variantOf(
    matched,
    first([...library.buildTypes.values()], [buildType.name, ...buildType.fallbacks, 'release']) ?? buildType,
  );
}

const blocksOf = (module: ModuleSettings, { buildType, flavours }: Variant): Block[] => [
  buildType,
  ...flavours,
  module.defaults,
];

export function settingOf(module: ModuleSettings, variant: Variant, key: SettingKey): Setting | undefined {
  return blocksOf(module, variant)
    .map(({ settings }) => settings.get(key))
    .find((setting) => setting && setting.value !== null);
}

/** In the order in which they are added to the application id. */
export function suffixesOf(module: ModuleSettings, { buildType, flavours }: Variant): Setting[] {
  return [module.defaults, ...flavours, buildType].flatMap(({ settings }) => settings.get('applicationIdSuffix') ?? []);
}

export function placeholdersOf(module: ModuleSettings, variant: Variant): Map<string, string> {
  const all = blocksOf(module, variant).flatMap(({ placeholders }) => [...placeholders]);
  return new Map(
    all.reverse().flatMap(([name, { value }]) => (typeof value === 'string' ? [[name, value] as const] : [])),
  );
}
