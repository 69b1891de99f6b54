import { unique, uniqueBy } from '../../base/collections';
import type { Source } from '../../base/source';
import { isBundled } from '../../platform/bundledFiles';
import { shortPermission } from '../../platform/names';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { holds } from '../../platform/rules';
import type { LinuxGroup } from '../../simulation/packages/linuxGroups';
import type { Severity } from '../finding';
import type { Change, Lock, Side } from './change';

const STRENGTHS = { normal: 0, dangerous: 1, signature: 2, internal: 3 };
// Each other flag is one more way to be granted.
const NARROWING_FLAGS = ['runtime'];

export function strengthOf({ base }: ProtectionLevel): number {
  return STRENGTHS[base];
}

const asksUser = ({ base }: ProtectionLevel, { device }: Side): boolean =>
  base === 'dangerous' && holds('dangerousIsGrantedAtRunTime', device.platform.api);

export function lockOf(permission: string | undefined, side: Side): Lock {
  const level = side.declarations.get(permission ?? '')?.level;
  return level ? { permission, level: level.text, asksUser: asksUser(level, side) } : { permission };
}

const isWider = (level: ProtectionLevel, than: ProtectionLevel): boolean =>
  strengthOf(level) < strengthOf(than) ||
  (level.base === than.base &&
    level.flags.some((flag) => !than.flags.includes(flag) && !NARROWING_FLAGS.includes(flag)));

export function declarationChanges(before: Side, after: Side): Change[] {
  const isSameRelease = before.device.platform.api === after.device.platform.api;
  return unique([...after.declarations.keys(), ...before.declarations.keys()]).flatMap((name): Change[] => {
    const [was, now] = [before.declarations.get(name), after.declarations.get(name)];
    const shown = now ?? was;
    // What one release declares and another does not shows in the grants that it changes.
    if (!shown || (!isSameRelease && [was, now].some((each) => each && isBundled(each.source.file)))) return [];
    const { owner, source, level } = shown;
    const change = (kind: Change['kind'], severity: Severity, message: string, nextStep: string): Change[] => [
      {
        package: owner.name,
        kind,
        name,
        severity,
        message,
        nextStep,
        side: now ? 'after' : 'before',
        source,
        access: { before: was ? [lockOf(name, before)] : [], after: now ? [lockOf(name, after)] : [] },
        why: [{ text: `It is declared as ${level?.text ?? 'an unread level'}.`, source }],
      },
    ];
    const short = shortPermission(name);
    if (!was)
      return change(
        'permission-declared',
        'note',
        `${owner.name} declares ${short}, as ${level?.text ?? 'an unread level'}.`,
        level && strengthOf(level) < 2
          ? `Any app that requests it gets it ${asksUser(level, after) ? 'if the user allows it at the prompt' : 'at install, with no prompt'}. If that is not meant, make it signature.`
          : 'Check that the name is unique to this app.',
      );
    if (!now)
      return change(
        'permission-undeclared',
        'note',
        `${owner.name} no longer declares ${short}.`,
        'Check that nothing is still guarded by it: any app could now declare it.',
      );
    if (!was.level || !level) return [];
    const message = `${short} goes from ${was.level.text} to ${level.text}.`;
    if (isWider(level, was.level))
      return change(
        'protection-weakened',
        'error',
        message,
        'More apps can now get it. Put the level back, unless that is meant.',
      );
    // Android refuses to turn what it has already granted at install into something that it must ask for.
    if (asksUser(level, after) && was.level.base === 'normal')
      return change(
        'protection-strengthened',
        'warning',
        `${short} goes from ${was.level.text} to ${level.text}, but existing installs keep the old level.`,
        'To protect those too, declare a permission with a new name.',
      );
    return isWider(was.level, level)
      ? change('protection-strengthened', 'note', message, 'Check that those who need it can still get it.')
      : [];
  });
}

const ENTRY_KINDS = ['mapping', 'assignment', 'allowlist-entry'] as const;

interface Entry {
  name: string;
  text: string;
  source?: Source;
}

/** What the platform files give away, each as a phrase that is the same on both sides if the entry is. */
function entriesOf({ device: { gidTable, platform } }: Side): Record<(typeof ENTRY_KINDS)[number], Entry[]> {
  const groupName = ({ name, gid }: LinuxGroup): string => `${name} (gid ${gid ?? 'not known'})`;
  return {
    mapping: [
      ...[...gidTable.byPermission].flatMap(([name, groups]) =>
        groups.map((group) => ({
          name,
          text: `map ${shortPermission(name)} to ${groupName(group)}`,
          source: group.why[0].source,
        })),
      ),
      ...gidTable.global.map((group) => ({
        name: group.name,
        text: `put every package in ${groupName(group)}`,
        source: group.why[0].source,
      })),
    ],
    assignment: platform.config.assignments.map(({ permission, uid, source }) => ({
      name: permission,
      text: `assign ${shortPermission(permission)} to the uid ${uid}`,
      source,
    })),
    'allowlist-entry': platform.config.allowlist
      .filter(({ allowed }) => allowed)
      .map(({ permission, packageName, source }) => ({
        name: permission,
        text: `allow ${packageName} ${shortPermission(permission)}`,
        source,
      })),
  };
}

export function configurationChanges(before: Side, after: Side): Change[] {
  if (before.device.platform.api !== after.device.platform.api) return [];
  const [had, has] = [entriesOf(before), entriesOf(after)];
  const onlyIn = (entries: Entry[], others: Entry[]): Entry[] => {
    const texts = new Set(others.map(({ text }) => text));
    return uniqueBy(
      entries.filter(({ text }) => !texts.has(text)),
      ({ text }) => text,
    );
  };
  return ENTRY_KINDS.flatMap((kind) => [
    ...onlyIn(has[kind], had[kind]).map(({ name, text, source }): Change => ({
      package: null,
      kind: `${kind}-added`,
      name,
      severity: 'warning',
      message: `The platform files now ${text}.`,
      nextStep: 'Check everyone that it reaches, on the whole device.',
      side: 'after',
      source,
      why: [],
    })),
    ...onlyIn(had[kind], has[kind]).map(({ name, text, source }): Change => ({
      package: null,
      kind: `${kind}-removed`,
      name,
      severity: 'note',
      message: `The platform files no longer ${text}.`,
      nextStep: 'Check that nothing relies on it.',
      side: 'before',
      source,
      why: [],
    })),
  ]);
}
