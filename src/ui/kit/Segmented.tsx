import type { ReactNode } from 'react';
import { classes } from './classes';

interface Props<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: ReactNode])[];
  onChange: (value: Value) => void;
}

export function Segmented<Value extends string | number>({ label, value, options, onChange }: Props<Value>): ReactNode {
  return (
    <div role="group" aria-label={label} className="inline-flex max-w-full flex-wrap gap-0.5 rounded-lg bg-hover p-0.5">
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          onClick={() => onChange(option)}
          className={classes(
            'h-7 rounded-md px-1.5 sm:px-2 text-sm font-medium whitespace-nowrap transition-colors',
            option === value ? 'bg-panel text-ink shadow-card' : 'text-muted hover:text-ink',
          )}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
