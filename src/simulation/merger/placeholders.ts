import type { Source } from '../../base/source';
import type { Manifest } from '../../formats/app/manifest/manifest';

export interface PlaceholderUse {
  name: string;
  /** Null when nobody has supplied one. */
  value: string | null;
  source: Source;
}

const UNFILLED = ['source', 'packageName', 'actions', 'process'];

const PLACEHOLDER = /\$\{([^{}]*)\}/g;

export const withValues = (text: string, values: ReadonlyMap<string, string>): string =>
  text.replace(PLACEHOLDER, (whole, name: string) => values.get(name) ?? whole);

/** Fills in `${name}` wherever it bears on permissions, and lists the names that it met. */
export function fillPlaceholders(
  manifest: Manifest,
  values: ReadonlyMap<string, string>,
): { manifest: Manifest; uses: PlaceholderUse[] } {
  if (!JSON.stringify(manifest).includes('${')) return { manifest, uses: [] };
  const uses = new Map<string, PlaceholderUse>();
  function fill(value: unknown, source: Source): unknown {
    if (typeof value === 'string') {
      return value.replace(PLACEHOLDER, (whole, name: string) => {
        if (!uses.has(name)) uses.set(name, { name, value: values.get(name) ?? null, source });
        return values.get(name) ?? whole;
      });
    }
    if (Array.isArray(value)) return value.map((item) => fill(item, source));
    if (typeof value !== 'object' || value === null) return value;
    const own = (value as { source?: Source }).source ?? source;
    return Object.fromEntries(
      Object.entries(value).map(([key, part]) => [key, UNFILLED.includes(key) ? part : fill(part, own)]),
    );
  }
  return { manifest: fill(manifest, manifest.source) as Manifest, uses: [...uses.values()] };
}
