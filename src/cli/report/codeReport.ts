import { isOwn, type CodeAccount, type CodeUse } from '../../analysis/code/codeUses';
import { compareText, groupBy } from '../../base/collections';
import { listed } from '../../base/words';
import { shortMember } from '../../platform/code/descriptors';
import { shortPermission } from '../../platform/names';
import type { Evaluation } from '../../workspace/results/assessor';
import { alignColumns, titled } from '../output';

export function codeJson({ classes, methodRefs, uses, faults }: CodeAccount): object {
  const of = (kind: CodeUse['kind']): CodeUse[] => uses.filter((use) => use.kind === kind);
  const named = ({ api, callers, permissions }: CodeUse): object => ({ name: api, callers, permissions });
  return {
    classes,
    methodRefs,
    calls: of('method').map(({ api, callers, permissions, binder }) => ({ api, callers, permissions, binder })),
    actions: of('action').map(named),
    providers: of('provider').map(named),
    errors: faults,
  };
}

/** For each permission that a package requests, what in its code needs it. */
export function codeLines({ packages, code }: Evaluation): string[] {
  return packages.flatMap(({ name, computed }) => {
    const account = code.get(name);
    if (!account) return [];
    const needs = account.uses.flatMap((use) => use.permissions.map((permission) => ({ permission, use })));
    const rows = [...groupBy(needs, ({ permission }) => permission)]
      .filter(([permission]) => computed?.grants.some((grant) => grant.name === permission))
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([permission, own]) =>
        own.map(({ use: { api, callers } }, index) => [
          index === 0 ? shortPermission(permission) : '',
          shortMember(api),
          `from ${listed(callers.toSorted((a, b) => Number(isOwn(account, b)) - Number(isOwn(account, a))).map(shortMember), 'and', 2)}`,
        ]),
      );
    const title = `Code of ${name}. These are references, and no proof that the code runs.`;
    return titled(title, rows.length > 0 ? alignColumns(rows, '  ') : ['  None needs a permission that it requests.']);
  });
}
