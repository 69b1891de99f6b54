import { callersOf, OWN_CODE, RENAMED_CODE } from '../../../../analysis/code/codeUsers';
import { uniqueBy } from '../../../../base/collections';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { shortPermission } from '../../../../platform/names';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Chain } from '../../../parts/graph/chains';
import type { Explanation, Section } from './explanation';

const NO_PROOF = 'These are references, not proof that the code runs.';

/** Where the code refers to a permission, that answers the first question, and so its chain comes before the grant. */
export function withCodeSections(
  sections: Section[],
  { account, via }: Chain,
  { code }: Evaluation,
  inputs: InputFile[],
): Section[] {
  const packageName = account.computed?.presence === 'installed' ? account.name : undefined;
  const call = { permission: via.name, packageName };
  const [first, ...rest] = sections;
  const read = code.get(account.name);
  const references = read ? callersOf(read, via.name) : [];
  if (references.length > 0) {
    const grant = first && { ...first, heading: first.heading ?? 'How it stands' };
    return [
      { call },
      { heading: 'Used by', references, use: call, aside: NO_PROOF },
      ...(grant ? [grant] : []),
      ...rest,
    ];
  }
  const file = inputs.find(({ path }) => path === account.computed?.app.source.file);
  const isBuilt = file?.status === 'read' && ['apk', 'aab'].includes(file.facts?.form ?? '');
  const aside = read && 'No call in its code is known to need this. Not every use shows in the code.';
  return [
    { ...first, follow: call },
    ...rest,
    { call, isChainOnly: true, heading: 'A call that needs it', aside, unread: isBuilt && !read ? file : undefined },
  ];
}

const SUMMARIES: Record<string, string> = {
  [OWN_CODE]: 'The classes in the package of the app’s id, or of its launcher.',
  [RENAMED_CODE]: 'A shrinker has renamed these classes, so they may be the app’s or a library’s.',
};

/** The app's own code or one library: each permission that it refers to. */
export function explainUser(name: string, chains: Chain[], { code }: Evaluation): Explanation {
  const sections = uniqueBy(chains, ({ account, via }) => `${account.name} ${via.name}`).map(
    ({ account, via }): Section => {
      const read = code.get(account.name);
      const references = read ? callersOf(read, via.name).filter(({ user }) => user === name) : [];
      const use = { permission: via.name, packageName: account.name };
      return { heading: shortPermission(via.name), references, use, isOfOneUser: true };
    },
  );
  const summary = new Map(Object.entries(SUMMARIES)).get(name) ?? 'A library, by the names of its classes.';
  return { kind: 'Code', title: name, summary: `${summary} ${NO_PROOF}`, sections };
}
