import type { ReactNode } from 'react';
import { classes } from './classes';
import { Prose } from './Prose';

/** The scrolling body of a view: its main part, and a narrower one that drops below it on a small screen. */
export function Page({ children, className }: { children: ReactNode; className?: string }): ReactNode {
  return (
    <div className="@container min-h-0 flex-1 lg:overflow-y-auto">
      <div className={classes('mx-auto grid max-w-6xl grid-cols-1 items-start gap-4 p-4', className)}>{children}</div>
    </div>
  );
}

interface SheetProps {
  title: string;
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Sheet({ title, tools, className, children }: SheetProps): ReactNode {
  return (
    <section aria-label={title} className={classes('min-w-0 rounded-xl border bg-panel shadow-card', className)}>
      <div className="flex min-h-11 flex-wrap items-center gap-2 border-b px-4 py-1.5">
        <h2 className="mr-auto font-semibold wrap-anywhere">{title}</h2>
        {tools && <div className="flex max-w-full flex-wrap items-center gap-2">{tools}</div>}
      </div>
      <div className="flex flex-col gap-3 p-4">{children}</div>
    </section>
  );
}

export function Note({ children }: { children: string }): ReactNode {
  return (
    <p className="text-sm wrap-anywhere text-muted">
      <Prose>{children}</Prose>
    </p>
  );
}
