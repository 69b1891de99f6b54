import { Check, Copy, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import { formatSize } from '../../base/byteSource';
import { unique } from '../../base/collections';
import { escapeXml, revealInvisible } from '../../base/words';
import { isLog, type ReadFile } from '../../formats/intake/inputFile';
import { linesOfExcerpt } from '../../formats/log/excerpt';
import { LONGEST_LINK } from '../../workspace/stored/link';
import { store } from '../../workspace/stored/format';
import { excessOf } from '../../workspace/stored/room';
import { Button } from '../kit/Button';
import { CodeBlock } from '../kit/CodeBlock';
import { Dialog } from '../kit/Dialog';
import { download } from '../kit/download';
import { Note } from '../kit/Page';
import { ShowMore } from '../kit/ShowMore';
import { LogLines } from '../parts/LogLines';
import { currentView } from '../state/storedView';
import { useJob } from '../state/useJob';
import { showDialog, useView } from '../state/viewStore';
import { useWorkspace } from '../state/workspaceStore';
import type { JobArguments } from '../worker/readingJobs';

function whatIsRevealed({ content, facts }: ReadFile): string {
  if (content.kind === 'selinux') return 'in a link, only the rules and labels that the answer used';
  if (content.kind === 'log') return 'only the lines shown above';
  if (facts?.code)
    return 'its decoded manifest, label and certificates, and the names of the classes and methods that call guarded APIs, but not their code';
  if (facts && facts.form !== 'aar')
    return 'its decoded manifest, label and certificates, and none of its code or resources';
  if (content.kind !== 'dump' || !(content.capture || content.record?.packages.length))
    return 'its whole text, comments included';
  return [
    content.record && 'the names, paths and grants of its packages',
    content.capture && 'its process names, stacks and binder data',
  ]
    .filter(Boolean)
    .join(', and ');
}

export function ShareDialog(): ReactNode {
  const revision = useWorkspace((state) => state.revision);
  const parameters = useMemo(
    (): JobArguments<'link'> => [store(revision, currentView(), { isShared: true })],
    [revision],
  );
  const excess = excessOf(parameters[0]);
  const { result: fragment } = useJob('Making the link', 'link', excess ? null : parameters);
  const [isCopied, setCopied] = useState(false);
  const isRecovery = useView(({ route }) => route[0] === 'recovery');
  const address = location.origin + location.pathname;
  const link = fragment && address + fragment;
  const isShort = link !== undefined && link.length <= LONGEST_LINK;
  const files = unique([...revision.inputs, ...(revision.baseline?.inputs ?? [])]).filter(
    (file) => file.status === 'read',
  );
  const { example } = revision;

  return (
    <Dialog title="Share" onClose={() => showDialog(null)}>
      <div className="flex flex-col gap-3">
        <p className="text-muted">
          The link holds this workspace and this view, after its #. That part is never sent to a server, but anyone who
          has the link can read it.
        </p>
        {files.filter(isLog).map(({ path, text }) => (
          <section key={path} className="flex flex-col gap-1">
            <h3 className="eyebrow">These lines of your log are in it</h3>
            <LogLines label={`Shared lines of ${path}`} lines={linesOfExcerpt(text)} />
          </section>
        ))}
        {excess ? (
          <p role="status" className="rounded-lg bg-warn-soft px-3 py-2">
            This is too large to share, as a link or as a file. {revealInvisible(excess)} Remove some, or send the files
            themselves.
          </p>
        ) : link === undefined ? (
          <Note>Making the link…</Note>
        ) : isShort ? (
          <div className="flex gap-2">
            <input
              readOnly
              aria-label="Link"
              className="field flex-1 font-mono text-sm"
              value={link}
              onFocus={({ target }) => target.select()}
            />
            {'clipboard' in navigator && (
              <Button
                look="primary"
                icon={isCopied ? Check : Copy}
                onClick={() =>
                  void navigator.clipboard.writeText(link).then(
                    () => setCopied(true),
                    () => setCopied(false),
                  )
                }
              >
                {isCopied ? 'Copied' : 'Copy'}
              </Button>
            )}
          </div>
        ) : (
          <p role="status" className="rounded-lg bg-warn-soft px-3 py-2">
            A link would be {formatSize(link.length)}, which is too long to paste. Send a workspace file instead: it
            opens when it is dropped here.
          </p>
        )}
        <Button
          look={link && !isShort ? 'primary' : 'plain'}
          icon={Download}
          disabled={excess !== undefined}
          className="self-start"
          onClick={() => download('workspace.sandglass.json', JSON.stringify(parameters[0]), 'application/json')}
        >
          Save a workspace file
        </Button>
        {isRecovery && <Note>An update package is not part of a link. Review what it grants, and share that.</Note>}
        {/^(localhost|127\.)/.test(location.hostname) && (
          <Note>This copy runs on your machine. For others, put the address of a hosted copy before the #.</Note>
        )}
        <section aria-label="What it reveals">
          <h3 className="mb-1 eyebrow">What it reveals</h3>
          <ShowMore items={files} first={6}>
            {(shown) => (
              <ul className="flex flex-col gap-1 text-sm">
                {shown.map((file, index) => (
                  <li key={index} className="wrap-anywhere">
                    <code>{revealInvisible(file.path)}</code>
                    <span className="text-muted">: {whatIsRevealed(file)}</span>
                  </li>
                ))}
                <li className="text-muted">Your assumptions, and what you did to the device.</li>
              </ul>
            )}
          </ShowMore>
        </section>
        {example && (
          <>
            <h3 className="eyebrow">This example’s own address</h3>
            <CodeBlock label="the example's address">{`${address}#/example/${example.id}${example.step > 0 ? `/${example.step + 1}` : ''}`}</CodeBlock>
          </>
        )}
        {isShort && (
          <details>
            <summary className="link text-sm">Embed it in a page or a slide</summary>
            <div className="mt-2 max-h-40 overflow-y-auto">
              <CodeBlock label="the embedding code">{`<iframe title="Sandglass" width="100%" height="600" src="${escapeXml(`${address}?embed${fragment}`)}"></iframe>`}</CodeBlock>
            </div>
          </details>
        )}
      </div>
    </Dialog>
  );
}
