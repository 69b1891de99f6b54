import type { Tone } from '../../../simulation/binder/timeline';

export const TONE_COLOURS: Record<Tone, string> = {
  call: 'var(--color-accent)',
  reply: 'var(--color-good)',
  error: 'var(--color-bad)',
  plain: 'var(--color-muted)',
};

export function formatBytes(bytes: number): string {
  return bytes < 10_240 ? `${bytes} B` : `${Math.round(bytes / 1024)} KB`;
}
