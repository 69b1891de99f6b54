import { stateWords } from '../../../../analysis/verdict/bands';
import { groupBy, uniqueBy } from '../../../../base/collections';
import type { Reason } from '../../../../base/source';
import { listed } from '../../../../base/words';
import type { InputFile } from '../../../../formats/intake/inputFile';
import { purposeOfLinuxGroup } from '../../../../platform/enforcement';
import { shortPermission } from '../../../../platform/names';
import { describeOpening } from '../../../../simulation/files/openings';
import { UNRESOLVED_GID } from '../../../../simulation/packages/linuxGroups';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Subject } from '../../../../workspace/results/subject';
import {
  badgeOf,
  frameTitleOf,
  ORIGINS,
  passesThrough,
  stateOfChain,
  type Chain,
  type Origin,
} from '../../../parts/graph/chains';
import type { Picture } from '../../../parts/graph/usePicture';
import { explainChecker, guardSections, problemSection } from './explainChecks';
import { explainUser, withCodeSections } from './explainCode';
import { describeObservedGid, explainPackage } from './explainPackage';
import type { Explanation, Section } from './explanation';

const MOST_SECTIONS = 8;
const MOST_OPENINGS = 12;

export function explain(
  subject: Subject,
  evaluation: Evaluation,
  picture: Picture,
  inputs: InputFile[],
): Explanation | null {
  const { kind, name } = subject;
  if (kind === 'file') return explainFile(name, inputs, evaluation);
  if (kind === 'package') {
    const entry = picture.all.find(({ account }) => account.name === name);
    return entry ? explainPackage(entry, evaluation.findings) : null;
  }

  const everywhere = picture.all.flatMap(({ chains }) => chains.filter((chain) => passesThrough(chain, subject)));
  const drawn = everywhere.filter(({ account }) => picture.drawn.some((entry) => entry.account === account));
  const chains = drawn.length > 0 ? drawn : everywhere;
  const [first] = chains;
  if (!first) return null;
  if (kind === 'permission-group') return explainPermissionGroup(name, chains);
  if (kind === 'checker') return explainChecker(name, chains);
  if (kind === 'code') return explainUser(name, chains, evaluation);

  const paths = [...groupBy(chains, ({ account, via }) => `${account.name} ${via.name}`).values()].slice(
    0,
    MOST_SECTIONS,
  );
  const isManyApps = new Set(chains.map(({ account }) => account)).size > 1;
  const grants = paths.flatMap((path) => [
    ...(kind === 'permission' && path[0]?.problem ? [problemSection(path[0].problem)] : []),
    explainPath(path, evaluation, isManyApps, kind === 'gid' || kind === 'linux-group'),
  ]);
  const sections =
    kind === 'permission' ? [...withCodeSections(grants, first, evaluation, inputs), ...guardSections(first)] : grants;
  const others = uniqueBy(everywhere, ({ account }) => account).filter(
    ({ account }) => !paths.some(([chain]) => chain?.account === account),
  );
  if (others.length > 0)
    sections.push({
      heading: 'Also',
      listing:
        kind === 'permission'
          ? { label: 'Who holds it', search: `holds:${name}` }
          : first.gid === null || kind === 'origin'
            ? undefined
            : { label: 'Who has this gid', search: `gid:${first.gid}` },
      note: `It also concerns ${listed(
        others.map(({ account }) => account.name),
        'and',
        6,
      )}.`,
    });

  if (kind === 'origin') return { kind: 'Gids', title: ORIGINS[name as Origin].title, sections };
  if (kind === 'permission') {
    const group = frameTitleOf(first) && `in the group ${frameTitleOf(first)}`;
    return {
      kind: 'Permission',
      title: shortPermission(name),
      summary: [name !== shortPermission(name) && name, first.protectionLevel, group].filter(Boolean).join(', '),
      sections,
    };
  }
  const openings = evaluation.openings.get(first.gid ?? UNRESOLVED_GID) ?? [];
  const holders = chains.map(({ account }) => account.name);
  if (openings.length > 0) {
    sections.push({
      heading: 'What it opens',
      reasons: openings
        .slice(0, MOST_OPENINGS)
        .map((opening) => ({ text: describeOpening(opening, holders), source: opening.source })),
      note: `${openings.length > MOST_OPENINGS ? `And ${openings.length - MOST_OPENINGS} more. ` : ''}This is by owner, group and mode, and from Android 5 by the SELinux policy: the device’s if it is loaded, else stock Android’s.`,
    });
  }
  const summary = first.linuxGroup === null ? undefined : purposeOfLinuxGroup(first.linuxGroup, evaluation.api);
  return {
    kind: kind === 'gid' ? 'gid' : 'Linux group',
    title: [first.gid, first.linuxGroup].filter((part) => part !== null).join(' '),
    summary,
    sections,
  };
}

/** One package's way through one permission or origin, to the gids that are in question. */
function explainPath(
  path: Chain[],
  { globalGroups, findings }: Evaluation,
  namesApp: boolean,
  namesVia: boolean,
): Section {
  const [chain] = path;
  if (!chain) return {};
  const { account, via, grant, status } = chain;
  const isOnPath = ({ gid, name }: { gid: number | null; name: string | null }): boolean =>
    path.some((each) => each.gid === gid && (gid !== null || each.linuxGroup === name));
  const viaTitle = via.kind === 'origin' ? ORIGINS[via.name as Origin].title : shortPermission(via.name);
  const heading = [namesApp && account.name, namesVia && viaTitle].filter(Boolean).join(' · ') || undefined;
  const listedGids = account.observed?.gids?.filter((each) => path.some(({ gid }) => gid === each.gid)) ?? [];
  const differences = account.differences.filter((difference) => path.some(({ gid }) => gid === difference.gid));
  const onDevice: Reason[] =
    listedGids.length > 0
      ? [
          {
            text: `The device's list has ${listed(listedGids.map(({ gid }) => gid))} for it.`,
            source: account.observed?.entry.source,
          },
        ]
      : [];
  const note =
    differences.map(({ gid, explanation }) => `The device differs on ${gid}. ${explanation.text}`).join(' ') ||
    undefined;

  if (via.name === 'launch' && via.kind === 'origin') {
    return {
      heading,
      reasons: account.computed?.launchGroups.filter(isOnPath).flatMap(({ why }) => why),
      note: 'These are in the Groups: line of its process, and never in packages.list.',
    };
  }
  if (via.name === 'global' && via.kind === 'origin')
    return { heading, reasons: [...globalGroups.filter(isOnPath).flatMap(({ why }) => why), ...onDevice], note };
  if (!grant && chain.problem) return {};
  if (chain.expected) {
    const { library, source } = chain.expected;
    return {
      heading,
      verdict: { status, text: stateOfChain(chain) },
      reasons: [{ text: `${library} usually adds this request. Its manifest is not among these files.`, source }],
      note: 'Build the project and drop it again, to see what is really requested.',
    };
  }
  if (!grant) {
    const candidate = listedGids.flatMap(({ candidates }) => candidates).find(({ name }) => name === via.name);
    const decoding = candidate
      ? candidate.linuxGroups.filter(isOnPath).flatMap(({ why }) => why.toReversed())
      : listedGids.flatMap((gid) => [gid.lookUp ?? [], describeObservedGid(gid)].flat());
    return {
      heading,
      verdict: candidate && { status, text: 'Could have given it' },
      reasons: [...onDevice, ...decoding],
      note: note ?? (candidate && 'The list does not say which permissions an app holds. Its manifest would.'),
    };
  }

  // An error or a warning has a section of its own.
  const finding = findings.find(
    (each) => each.package === account.name && each.permission === grant.name && each.severity === 'note',
  );
  const isLive = account.computed?.presence === 'installed';
  const withheld =
    status !== 'granted' && grant.linuxGroups.length > 0
      ? 'Without the grant, the mapping gives the app nothing.'
      : undefined;
  return {
    heading,
    verdict: {
      status: badgeOf(grant),
      text: stateWords(grant),
    },
    reasons: [...grant.why, ...grant.linuxGroups.filter(isOnPath).flatMap(({ why }) => why), ...onDevice],
    note: note ?? withheld,
    fix: finding?.fix ?? (note ? account.deviceFix : undefined),
    snippet: finding?.snippet,
    grant: isLive ? { packageName: account.name, grant } : undefined,
  };
}

function explainPermissionGroup(name: string, chains: Chain[]): Explanation {
  const members = uniqueBy(chains, ({ account, via }) => `${account.name} ${via.name}`);
  return {
    kind: 'Permission group',
    title: shortPermission(name),
    summary: 'A permission group bundles permissions for the user’s consent. It has no gid, and is not a Linux group.',
    sections: [
      {
        reasons: members.map(({ via, account, status, grant }) => ({
          text: `${shortPermission(via.name)} is ${status} for ${account.name}.`,
          source: grant?.why[0]?.source,
        })),
      },
    ],
  };
}

function explainFile(path: string, inputs: InputFile[], { findings }: Evaluation): Explanation | null {
  const file = inputs.find((input) => input.path === path);
  if (!file) return null;
  if (file.status !== 'read') {
    const { line, cause, remedy } = file.problem;
    const reasons = [{ text: cause, source: line === null ? undefined : { file: path, line } }];
    return {
      kind: 'File',
      title: path,
      sections: [{ verdict: { status: 'error', text: 'Not read' }, reasons, note: remedy }],
    };
  }
  const reasons = findings
    .filter(({ source, severity }) => source?.file === path && severity !== 'note')
    .map(({ message, source }) => ({ text: message, source }));
  return { kind: file.label, title: path, sections: [{ reasons: reasons.slice(0, 50) }] };
}
