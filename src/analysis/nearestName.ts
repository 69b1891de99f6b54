import { distance } from 'fastest-levenshtein';

export interface NearestName {
  name: string;
}

const LONGEST_COMPARED = 200;

/** Letters and digits of the last segment, where a name's meaning is. */
function essence(name: string): string {
  const last = name.split('.').findLast((segment) => /[A-Za-z]/.test(segment)) ?? name;
  return last.toUpperCase().replace(/[^A-Z0-9]/g, '');
}

export type NearestNameFinder = (name: string) => NearestName | undefined;

/** Returns a function that finds the known name which a given one is a likely slip for. */
export function nearestNameFinder(known: () => string[]): NearestNameFinder {
  let candidates: { name: string; essence: string }[] | undefined;
  const found = new Map<string, NearestName | undefined>();

  function search(written: string): NearestName | undefined {
    const name = written.slice(0, LONGEST_COMPARED);
    const wanted = essence(name);
    let best: { name: string; essenceEdits: number; edits: number; score: number } | undefined;
    candidates ??= known().map((each) => ({ name: each, essence: essence(each) }));
    for (const candidate of candidates) {
      if (candidate.name === written) return undefined;
      // A whole real name with stray characters around it beats any respelling.
      const isInside = name.includes(candidate.name) && !/^\.?\w/.test(name.split(candidate.name)[1] ?? '');
      const essenceEdits = isInside ? 0 : distance(wanted, candidate.essence);
      if (best && essenceEdits * 4 > best.score) continue;
      const edits = isInside ? 0 : distance(name, candidate.name);
      const score = essenceEdits * 4 + edits;
      if (!best || score < best.score) best = { name: candidate.name, essenceEdits, edits, score };
    }
    if (!best) return undefined;
    const claimsPlatform = /^\W*(android\W|[^.]*$)/i.test(name);
    const isClose = claimsPlatform ? best.essenceEdits <= Math.min(2, wanted.length / 4) : best.edits <= 2;
    // launcher2 and launcher3 are two packages, not one misspelt.
    const isSibling = !claimsPlatform && name.replace(/\d/g, '') === best.name.replace(/\d/g, '');
    return isClose && !isSibling ? { name: best.name } : undefined;
  }

  return (name) => {
    if (!found.has(name)) found.set(name, search(name));
    return found.get(name);
  };
}
