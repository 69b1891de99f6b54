import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatSize } from '../../../base/byteSource';
import { revealInvisible } from '../../../base/words';
import type { UpdateRun } from '../../../workspace/update/runUpdate';
import { filesFromPicker } from '../../parts/files/collectFiles';
import { Button } from '../../kit/Button';
import { Facts } from '../../kit/Facts';
import { FileButton } from '../../kit/FileButton';
import { Note, Page, Sheet } from '../../kit/Page';
import { Breakable, Prose } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { CertificateDetails, SignatureChain } from '../../parts/SignatureChain';
import { openInRecovery, useRecovery } from '../../state/recoveryStore';
import { useJob } from '../../state/useJob';
import type { OpenedUpdate } from '../../worker/readingJobs';
import { Fault } from './Fault';
import { UpdateFindings } from './UpdateFindings';

type Verification = ReturnType<typeof useJob<'verifyUpdate'>>;

function stopMessage({ findings, message, stop }: UpdateRun): string {
  const abort = findings.find(({ code }) => code === 'script-aborts');
  return abort ? `Line ${stop?.line} of the script. ${abort.message}` : message;
}

export function PackageView({
  opened: { parts, metadata, run },
  verification,
}: {
  opened: OpenedUpdate;
  verification: Verification | undefined;
}): ReactNode {
  return (
    <Page className="@4xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      {run.outcome !== 'completed' && (
        <div className="col-span-full">
          {run.outcome === 'aborted' ? (
            <Fault>{stopMessage(run).replace(/\s+/g, ' ')}</Fault>
          ) : (
            <p className="rounded-lg bg-hover px-3 py-2">
              <Prose>{run.message}</Prose>
            </p>
          )}
        </div>
      )}
      {verification && <SignatureSheet {...verification} />}
      <Sheet title="What it holds">
        {parts.length === 0 && <Note>This is a bare script. The files that it names are taken to exist.</Note>}
        <ShowMore items={parts} first={30}>
          {(shown) => (
            <ul className="flex flex-col gap-2 empty:hidden">
              {shown.map(({ name, purpose, files, size }) => (
                <li key={name} className="flex gap-3">
                  <p className="min-w-0 flex-1">
                    <code className="block text-sm font-medium wrap-anywhere">
                      <Breakable>{name}</Breakable>
                    </code>
                    <span className="text-sm text-muted">{purpose}</span>
                  </p>
                  <span className="shrink-0 text-sm text-muted tabular-nums">
                    {files > 1 && `${files} files · `}
                    {formatSize(size)}
                  </span>
                </li>
              ))}
            </ul>
          )}
        </ShowMore>
      </Sheet>
      {metadata.length > 0 && (
        <Sheet title="Metadata">
          <Facts facts={metadata.slice(0, 200)} />
        </Sheet>
      )}
    </Page>
  );
}

function SignatureSheet({ result, isCancelled, retry }: Verification): ReactNode {
  const certificates = useRecovery((state) => state.certificates);
  const tools = (
    <>
      {certificates.map((file) => (
        <Button
          key={file.path}
          small
          look="quiet"
          icon={X}
          aria-label={`Stop trusting ${file.path}`}
          onClick={() => useRecovery.setState({ certificates: certificates.filter((other) => other !== file) })}
        >
          {revealInvisible(file.path)}
        </Button>
      ))}
      <FileButton label="Choose certificates" onFiles={(files) => openInRecovery([], filesFromPicker(files))}>
        Trust a certificate
      </FileButton>
    </>
  );
  return (
    <Sheet title="Signature" tools={tools} className="col-span-full">
      {!result ? (
        <p className="text-muted">
          {isCancelled ? (
            <>
              Not verified.{' '}
              <Button small onClick={retry}>
                Verify now
              </Button>
            </>
          ) : (
            'Verifying…'
          )}
        </p>
      ) : 'fault' in result ? (
        <Fault>{result.fault}</Fault>
      ) : (
        <>
          <SignatureChain label="Whole-file signature" links={result.links} />
          <UpdateFindings findings={result.findings} />
          {result.certificate && <CertificateDetails certificate={result.certificate} />}
          {result.jar && (
            <details>
              <summary className="link text-sm">
                Its JAR signature, which recovery ignores,{' '}
                {result.jar.state === 'verified' ? 'verifies' : 'does not verify'}
              </summary>
              <div className="mt-2 flex flex-col gap-2">
                {result.jar.chains[0]?.signers.map(({ links }, index) => (
                  <SignatureChain key={index} label="JAR signature" links={links} />
                ))}
              </div>
            </details>
          )}
        </>
      )}
    </Sheet>
  );
}
