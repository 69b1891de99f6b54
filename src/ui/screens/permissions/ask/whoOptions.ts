import { AID_ISOLATED_START } from '../../../../platform/aids';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { ANY_APP } from '../../../../workspace/results/question';

const OTHERS = [
  [ANY_APP, 'an ordinary app'],
  ['uid:0', 'root'],
  ['uid:1000', 'system (1000)'],
  ['uid:1013', 'media (1013)'],
  ['uid:2000', 'shell (2000)'],
  [`uid:${AID_ISOLATED_START}`, 'an isolated process'],
] as const;

/** Everyone that a question can be about: the packages, the pasted processes, and a few fixed uids. */
export function whoOptions({ packages, seenProcesses }: Evaluation): (readonly [string, string])[] {
  const present = packages
    .filter(({ onDevice, computed }) => onDevice === 'installed' || !computed)
    .sort((a, b) => Number(!a.computed) - Number(!b.computed));
  return [
    ...present.flatMap(({ name, computed }) => [
      [name, name] as const,
      ...(computed?.app.processes ?? [])
        .filter((process) => process.name)
        .map((process) => [`${name}|${process.name}`, `${name}, process ${process.name}`] as const),
    ]),
    ...seenProcesses.map(({ name, uid }, index) => [`seen:${index}`, `${name} (pasted, uid ${uid})`] as const),
    ...OTHERS,
  ];
}
