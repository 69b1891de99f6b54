import type { ReactNode } from 'react';
import type { Example } from '../../../workspace/examples/example';
import { SHELVES } from '../../../workspace/examples/gallery';
import { Dialog } from '../../kit/Dialog';
import { Prose } from '../../kit/Prose';
import { openExample } from '../../state/openExample';
import { showDialog } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';

function openFromGallery(example: Example): void {
  showDialog(null);
  void openExample(example);
}

export function GalleryDialog(): ReactNode {
  const hasOwnFiles = useWorkspace(({ revision }) => revision.example === null && revision.inputs.length > 0);
  return (
    <Dialog title="Examples" onClose={() => showDialog(null)}>
      {hasOwnFiles && (
        <p className="mb-3 text-muted">An example takes the place of your files. Undo brings them back.</p>
      )}
      {SHELVES.map(([title, examples]) => (
        <section key={title} className="mb-5 last:mb-0">
          <h3 className="mb-2 eyebrow">{title}</h3>
          <ul className="grid gap-2 sm:grid-cols-3">
            {examples.map((example) => (
              <li key={example.id}>
                <button
                  type="button"
                  className="flex size-full flex-col gap-0.5 rounded-lg border bg-raised px-3 py-2.5 text-left shadow-card transition-colors hover:border-accent"
                  onClick={() => openFromGallery(example)}
                >
                  <span className="font-semibold">{example.title}</span>
                  <span className="text-sm text-muted">
                    <Prose>{example.summary}</Prose>
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}
