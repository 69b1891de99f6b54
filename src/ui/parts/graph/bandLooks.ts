import {
  Ban,
  CircleDashed,
  KeyRound,
  Library,
  ListTree,
  MessageSquare,
  OctagonAlert,
  PackageCheck,
  ToggleLeft,
  type LucideIcon,
} from 'lucide-react';
import type { BandName } from './chains';

/** A band has one icon and one colour, in the sentence, the counts, the graph and the grid of releases. */
export const BAND_LOOKS: Record<BandName, { icon: LucideIcon; colour: string }> = {
  missing: { icon: OctagonAlert, colour: 'var(--color-bad)' },
  prompt: { icon: MessageSquare, colour: 'var(--color-ask)' },
  settings: { icon: ToggleLeft, colour: 'var(--color-warn)' },
  install: { icon: PackageCheck, colour: 'var(--color-good)' },
  system: { icon: KeyRound, colour: 'var(--color-system)' },
  unknown: { icon: CircleDashed, colour: 'var(--color-muted)' },
  never: { icon: Ban, colour: 'var(--color-muted)' },
  listed: { icon: ListTree, colour: 'var(--color-muted)' },
  expected: { icon: Library, colour: 'var(--color-muted)' },
  origin: { icon: ListTree, colour: 'var(--color-muted)' },
};
