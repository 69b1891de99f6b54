// Colours go into attributes, never classes, so that a drawing can be saved as a file that stands alone.
import type { Tone } from '../../../../simulation/binder/timeline';

export const PAINT = {
  canvas: 'var(--color-canvas)',
  panel: 'var(--color-panel)',
  sunken: 'var(--color-sunken)',
  line: 'var(--color-line)',
  edge: 'var(--color-edge)',
  ink: 'var(--color-ink)',
  muted: 'var(--color-muted)',
  kernel: 'var(--color-kernel)',
  kernelLine: 'var(--color-kernel-line)',
};

/** A colour means one thing everywhere: a call, a reply, a fault, or the way to an object. */
export type Hue = Tone | 'reference';

export const HUES: Record<Hue, { strong: string; soft: string }> = {
  call: { strong: 'var(--color-accent)', soft: 'var(--color-accent-soft)' },
  reply: { strong: 'var(--color-good)', soft: 'var(--color-good-soft)' },
  error: { strong: 'var(--color-bad)', soft: 'var(--color-bad-soft)' },
  reference: { strong: 'var(--color-warn)', soft: 'var(--color-warn-soft)' },
  plain: { strong: PAINT.muted, soft: PAINT.sunken },
};

export const SANS = "'Inter Variable', Inter, system-ui, sans-serif";
export const MONO = "'JetBrains Mono Variable', 'JetBrains Mono', Menlo, Consolas, monospace";
