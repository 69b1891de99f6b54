import type { ReactNode } from 'react';
import { releaseName } from '../../../../platform/releases';
import { classes } from '../../../kit/classes';
import { useWidth } from '../../../kit/useWidth';
import { BAND_LOOKS } from '../../../parts/graph/bandLooks';
import { ICON, PADDING, proseWidth } from '../../../parts/graph/measure';
import type { Run } from './runs';

interface Props {
  title: string;
  run: Run;
  /** The answer differs from the release before. */
  isChange: boolean;
  current: number;
  onChoose: (api: number) => void;
}

/** One answer across the releases that give it. Each release is a cell of its own. */
export function RunBar({ title, run: { apis, band, words }, isChange, current, onChoose }: Props): ReactNode {
  const [measure, width] = useWidth();
  const look = band && BAND_LOOKS[band];
  const colour = look?.colour ?? 'var(--color-muted)';
  const room = width - 2 * PADDING - (look ? ICON : 0);
  const shown = [words, words.replace(/^[^,:]*[,:] /, ''), words.replace(/[,:].*/, '')].find(
    (text) => proseWidth(text, 11) <= room,
  );
  return (
    <td ref={measure} colSpan={apis.length} className="px-px py-0.5">
      <div
        className={classes(
          'relative flex h-5 rounded-[4px]',
          isChange && 'rounded-l-none shadow-[inset_2px_0_currentColor]',
        )}
        style={{ color: colour, background: `color-mix(in srgb, ${colour} ${look ? 10 : 0}%, var(--color-panel))` }}
      >
        <span
          aria-hidden
          className="pointer-events-none absolute inset-y-0 left-1.5 flex items-center gap-1 text-xs font-medium whitespace-nowrap"
        >
          {look && <look.icon size={12} />}
          {shown}
        </span>
        {apis.map((api, index) => (
          <button
            key={api}
            type="button"
            tabIndex={index === 0 ? 0 : -1}
            aria-current={api === current || undefined}
            aria-label={`${title} on ${releaseName(api)}: ${words}`}
            title={`${releaseName(api)}: ${words}`}
            className="-my-0.5 flex-1 hover:bg-current/10 aria-[current]:border-x aria-[current]:border-accent/45"
            onClick={() => onChoose(api)}
          />
        ))}
      </div>
    </td>
  );
}
