import { parse, TomlError } from 'smol-toml';
import type { TreeFile } from './projectTree';
import type { Value } from './script/values';

type Table = Record<string, unknown>;
const SECTIONS = ['versions', 'plugins', 'bundles'];

/** `core-ktx`, `core.ktx` and `coreKtx` are one name to a script. */
export const accessorOf = (name: string): string => name.replace(/[-_.:]/g, '').toLowerCase();

const tableOf = (value: unknown): Table => (typeof value === 'object' && value !== null ? (value as Table) : {});
const textIn = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function parsed(text: string): Table {
  const lines = text.split('\n');
  // Gradle's own reader is more lenient, so a line that is refused is left out.
  for (let tries = 0; tries < 20; tries++) {
    try {
      return parse(lines.join('\n'));
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      lines[error.line - 1] = '';
    }
  }
  return {};
}

/** A version catalogue, by section and accessor. A library is `group:name:version`, and a plug-in is its id. */
export function readCatalogue({ text }: TreeFile): Map<string, Value> {
  const toml = parsed(text);
  const entries = new Map<string, Value>();
  function add(section: string, valueOf: (written: unknown) => Value | undefined): void {
    for (const [name, written] of Object.entries(tableOf(toml[section]))) {
      const value = valueOf(written);
      if (value !== undefined) entries.set(`${section} ${accessorOf(name)}`, value);
    }
  }
  function versionOf(written: unknown): string | undefined {
    const { ref, strictly, require, prefer } = tableOf(written);
    return textIn(
      typeof ref === 'string' ? entries.get(`versions ${accessorOf(ref)}`) : (strictly ?? require ?? prefer ?? written),
    );
  }
  add('versions', versionOf);
  add('plugins', (written) => textIn(tableOf(written).id ?? written)?.replace(/:.*/, ''));
  add('libraries', (written) => {
    const { module, group, name, version } = tableOf(written);
    return (
      textIn(written) ??
      [...(module ? [module] : [group, name]).map(textIn), versionOf(version)].filter(Boolean).join(':')
    );
  });
  add('bundles', (written) =>
    Array.isArray(written)
      ? written.flatMap((name) => entries.get(`libraries ${accessorOf(String(name))}`) ?? [])
      : undefined,
  );
  return entries;
}

/** What names such as `libs.versions.target` stand for. */
export function lookUpInCatalogues(catalogues: Map<string, Map<string, Value>>, path: string[]): Value | undefined {
  // In `libs.compose.grid`, `compose` may be another catalogue's name too.
  const found = path.flatMap((name, at) =>
    at < path.length - 1 && (catalogues.has(name) || name === 'the')
      ? [(catalogues.get(name) ?? catalogues.get('libs'))?.get(keyOf(path.slice(at + 1)))]
      : [],
  );
  return found.find((value) => value !== undefined);
}

function keyOf(names: string[]): string {
  const [first = '', ...rest] = names.filter((name) => !/^(pluginId|requiredVersion|orNull)$/.test(name));
  return SECTIONS.includes(first)
    ? `${first} ${accessorOf(rest.join(''))}`
    : `libraries ${accessorOf(first + rest.join(''))}`;
}
