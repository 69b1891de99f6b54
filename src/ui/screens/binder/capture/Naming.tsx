import type { ReactNode } from 'react';
import { useId, useState } from 'react';
import type { CallName } from '../../../../analysis/capture/naming/callName';
import { listed } from '../../../../base/words';
import { loadAidl, loadServices } from '../../../../platform/code/aidl';
import { releaseName } from '../../../../platform/releases';
import { Button } from '../../../kit/Button';
import { Note } from '../../../kit/Page';
import { act, track } from '../../../state/workspaceStore';

const SENDERS: Record<string, string | undefined> = {
  shellCommand: 'Shell tools such as cmd, am and pm send this. ',
  dump: 'The dumpsys tool sends this. ',
};

function groundsOf(name: CallName | undefined, api: number): string {
  if (!name)
    return "The capture has only this method's number, its code. Give the interface or service, and the method is looked up.";
  if (name.isLikely) {
    const others = name.alternatives?.length
      ? `In other builds it is ${listed(name.alternatives, 'or')}.`
      : 'Codes move between builds.';
    return `Likely: this is what the code means on ${releaseName(api)}. ${others}`;
  }
  if (!name.method) return `The table for ${releaseName(api)} has no such code for this interface.`;
  return name.namedBy === 'table'
    ? `${SENDERS[name.method] ?? ''}Every service takes ${name.method}, so the name does not say which one was called.`
    : `Named by ${name.namedBy === 'slice' ? "the trace's own slices" : "a thread's stack"}.`;
}

interface Props {
  file: string;
  node: number;
  name: CallName | undefined;
  api: number;
}

/** Says where a call's name is from, and lets the user give its node an interface where nothing else does. */
export function Naming({ file, node, name, api }: Props): ReactNode {
  const listId = useId();
  const [text, setText] = useState(name?.namedBy === 'user' ? (name.interface ?? '') : '');
  const [known, setKnown] = useState<string[]>();
  const offerNames = (): Promise<void> =>
    track(async () => {
      if (!known) setKnown([...(await loadServices(api)).keys(), ...(await loadAidl(api)).descriptors]);
    });
  return (
    <div className="flex flex-col gap-1.5">
      <Note>{groundsOf(name, api)}</Note>
      {node > 0 && (!name?.method || name.isLikely) && (
        <form
          className="flex gap-1.5"
          onSubmit={(event) => {
            event.preventDefault();
            act({ type: 'set-node', file, node, name: text.trim() });
          }}
        >
          <input
            aria-label={`Interface or service of node ${node}`}
            placeholder="Interface or service"
            className="field h-7 flex-1 font-mono text-sm"
            list={listId}
            value={text}
            onFocus={() => void offerNames()}
            onChange={({ target }) => setText(target.value)}
          />
          <datalist id={listId}>
            {known?.map((each) => (
              <option key={each} value={each} />
            ))}
          </datalist>
          <Button small type="submit">
            Name it
          </Button>
        </form>
      )}
    </div>
  );
}
