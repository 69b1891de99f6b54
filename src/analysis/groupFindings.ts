import { groupBy, unique } from '../base/collections';
import { allowlistXml } from './bootFailure';
import { bySeverity, type Finding } from './finding';

/** One cause. `items` lists its findings, and is empty where there is only one. */
export interface FindingGroup extends Finding {
  items: Finding[];
}

function snippetOf(items: Finding[]): string | undefined {
  if (items.every(({ missingEntry }) => missingEntry)) {
    const partitions = [...groupBy(items, ({ missingEntry }) => missingEntry?.partition)];
    return partitions
      .map(([name, own]) => (partitions.length > 1 ? `<!-- /${name}/etc/permissions -->\n` : '') + allowlistXml(own))
      .join('\n');
  }
  return unique(items.flatMap(({ snippet }) => snippet?.split('\n\n') ?? [])).join('\n') || undefined;
}

/** One entry for each cause, the worst first. */
export function groupFindings(findings: Finding[]): FindingGroup[] {
  const groups = groupBy(bySeverity(findings), (each) => each.cause?.text ?? each);
  return [...groups.values()].flatMap((items): FindingGroup[] => {
    const [first] = items;
    if (!first?.cause || items.length === 1) return first ? [{ ...first, items: [] }] : [];
    const isOfOnePackage = items.every((each) => each.package === first.package);
    return [
      {
        code: first.code,
        severity: first.severity,
        message: first.cause.text,
        breaks: first.breaks,
        package: isOfOnePackage ? first.package : undefined,
        fix: isOfOnePackage ? first.fix : undefined,
        snippet: snippetOf(items),
        items: items.map((each) => ({ ...each, message: each.cause?.item ?? each.message, snippet: undefined })),
      },
    ];
  });
}
