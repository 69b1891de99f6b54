import type { ReactNode } from 'react';
import type { Reason, Source } from '../../../base/source';
import { Dialog } from '../../kit/Dialog';
import { ReasonList } from '../../kit/ReasonList';
import { SourcePane } from '../../kit/SourcePane';
import { useSourceTexts } from '../../state/useSourceTexts';
import { showDialog, useView } from '../../state/viewStore';

export function openSource(source: Source): void {
  useView.setState({ source, dialog: 'source' });
}

/** Reasons whose places open in a dialog, for the views that have no source pane of their own. */
export function Reasons({ reasons }: { reasons: Reason[] }): ReactNode {
  return <ReasonList reasons={reasons} onOpen={openSource} />;
}

export function SourceDialog(): ReactNode {
  const source = useView((view) => view.source);
  const textOf = useSourceTexts();
  return (
    <Dialog title="Source" onClose={() => showDialog(null)}>
      {source && (
        <SourcePane
          source={source}
          text={textOf(source) ?? 'The text of this file is not at hand.'}
          className="-m-5 h-[60dvh]"
        />
      )}
    </Dialog>
  );
}
