import { Download, FolderOpen, Play } from 'lucide-react';
import { useMemo, useRef, type ChangeEvent, type ReactNode } from 'react';
import { decodeText } from '../../../base/decodeText';
import { readScenario } from '../../../simulation/binder/readScenario';
import type { Scenario } from '../../../simulation/binder/scenario';
import { Button } from '../../kit/Button';
import { Dialog } from '../../kit/Dialog';
import { classes } from '../../kit/classes';
import { download } from '../../kit/download';
import { openScenarioText, useBinder } from '../../state/binderStore';
import { track } from '../../state/workspaceStore';

const setDraft = (draft: string | null): void => useBinder.setState({ draft });

export function editScenario(scenario: Scenario): void {
  setDraft(`${JSON.stringify(scenario, null, 2)}\n`);
}

async function load({ target }: ChangeEvent<HTMLInputElement>): Promise<void> {
  const [file] = target.files ?? [];
  if (file) setDraft(decodeText(new Uint8Array(await file.arrayBuffer()))?.text ?? '');
  target.value = '';
}

export function ScenarioDialog({ draft }: { draft: string }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const result = useMemo(() => readScenario(draft), [draft]);
  const fault = 'cause' in result ? result : null;
  return (
    <Dialog title="Scenario" onClose={() => setDraft(null)}>
      <div className="flex flex-col gap-3">
        <p className="text-muted">
          The processes, their objects, and what happens to them, with your branch. It is checked as you type.
        </p>
        <textarea
          aria-label="Scenario JSON"
          aria-invalid={fault !== null}
          className="field h-[46dvh] p-3 font-mono text-sm"
          spellCheck={false}
          value={draft}
          onChange={({ target }) => setDraft(target.value)}
        />
        <p role="status" className={classes('min-h-5 text-sm wrap-anywhere', fault ? 'text-bad' : 'text-good')}>
          {fault ? `${fault.line ? `Line ${fault.line}: ` : ''}${fault.cause}` : 'The scenario is valid.'}
        </p>
        <div className="flex flex-wrap gap-2">
          <Button icon={FolderOpen} onClick={() => picker.current?.click()}>
            Load
          </Button>
          <Button icon={Download} onClick={() => download('scenario.json', draft, 'application/json')}>
            Save
          </Button>
          <Button
            look="primary"
            icon={Play}
            className="ml-auto"
            disabled={fault !== null}
            onClick={() => openScenarioText(draft)}
          >
            Run it
          </Button>
        </div>
        <input
          ref={picker}
          hidden
          type="file"
          aria-label="Choose a scenario"
          onChange={(event) => void track(() => load(event))}
        />
      </div>
    </Dialog>
  );
}
