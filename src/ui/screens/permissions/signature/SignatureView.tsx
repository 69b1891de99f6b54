import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Fragment } from 'react';
import { baseName } from '../../../../base/source';
import { listed, revealInvisible } from '../../../../base/words';
import { releaseName } from '../../../../platform/releases';
import { KEY_RIGHTS, PLATFORM_SIGNER } from '../../../../simulation/packages/device';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { ExampleButton } from '../../../parts/files/ExampleButton';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Facts } from '../../../kit/Facts';
import { Invitation } from '../../../kit/Invitation';
import { Note, Page, Sheet } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';
import { StatusBadge } from '../../../kit/Status';
import type { Picture } from '../../../parts/graph/usePicture';
import { useJobs } from '../../../state/jobs';
import { canVerify, resumeVerifying } from '../../../state/verification';
import { useView } from '../../../state/viewStore';
import { CertificateDetails, SignatureChain } from '../../../parts/SignatureChain';

const VERDICTS = {
  verified: ['granted', 'Verified'],
  failed: ['error', 'Not verified'],
  unchecked: ['undetermined', 'Present, not verified yet'],
} as const;

export function SignatureView({
  evaluation: { packages, api, platformKey },
  picture,
}: {
  evaluation: Evaluation;
  picture: Picture;
}): ReactNode {
  const isVerifying = useJobs(({ running }) => running.length > 0);
  const apps = packages.flatMap(({ computed }) => (computed?.app.signature ? computed.app : []));
  const app = apps.find(({ name }) => name === picture.drawn[0]?.account.name) ?? apps[0];
  if (!app?.signature) {
    return (
      <Invitation
        icon={ShieldCheck}
        title="No APK is loaded"
        text="Drop an APK, and its signatures are verified here, link by link."
      >
        <ExampleButton id="signed" />
      </Invitation>
    );
  }
  const { state, scheme, present, certificates, lineage, chains, fault } = app.signature;
  const [status, word] = VERDICTS[state];
  const sharing = packages
    .filter(({ computed, name }) => name !== app.name && computed?.app.signer === app.signer)
    .map(({ name }) => name);
  const chooser = apps.length > 1 && (
    <select
      aria-label="Package"
      className="field max-w-full font-mono text-sm"
      value={app.name}
      onChange={({ target }) => useView.setState({ focus: [target.value], search: '', filter: 'all' })}
    >
      {apps.map(({ name }) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );

  return (
    <Page>
      <Sheet title="Verdict" tools={chooser}>
        <div className="flex flex-wrap items-center gap-3">
          {app.icon && <img src={app.icon} alt="" className="size-10 rounded-lg" />}
          <p className="min-w-44 flex-1 wrap-anywhere">
            <b className="block text-lg font-semibold">{revealInvisible(app.label ?? app.name)}</b>
            <code className="text-sm text-muted">{revealInvisible(baseName(app.source.file))}</code>
          </p>
          <StatusBadge status={status}>
            {word} on {releaseName(api)}
            {state === 'verified' && `, by ${scheme}`}
          </StatusBadge>
          {state === 'unchecked' && !isVerifying && canVerify() && (
            <Button small onClick={resumeVerifying}>
              Verify now
            </Button>
          )}
        </div>
        {fault && (
          <p className="rounded-lg bg-bad-soft px-3 py-2 wrap-anywhere">
            <Prose>{`${fault.cause} ${fault.remedy}`}</Prose>
          </p>
        )}
        {state === 'unchecked' && !isVerifying && !canVerify() && (
          <Note>The APK itself is no longer at hand. Add it again to verify it.</Note>
        )}
        <Facts
          facts={[
            ['Schemes present', present.join(', ') || 'none'],
            ...(sharing.length > 0 ? [['Same key as', listed(sharing)] as const] : []),
          ]}
        />
        {certificates.map((certificate) => (
          <Fragment key={certificate.sha256}>
            <h3 className="eyebrow">{state === 'verified' ? 'Signer' : 'Claimed signer'}</h3>
            <CertificateDetails certificate={certificate} />
          </Fragment>
        ))}
        {lineage.toReversed().map(({ certificate, rights }) => (
          <Fragment key={certificate.sha256}>
            <h3 className="eyebrow">
              Rotated from · still trusted for{' '}
              {listed(
                Object.entries(KEY_RIGHTS).flatMap(([right, bit]) =>
                  rights & bit ? right.replace('Uid', ' uid') : [],
                ),
              ) || 'nothing'}
            </h3>
            <CertificateDetails certificate={certificate} />
          </Fragment>
        ))}
        <Note>
          {platformKey
            ? `This is ${app.signer === PLATFORM_SIGNER ? '' : 'not '}the platform's key, ${platformKey.fingerprint}. ${platformKey.reason.text}`
            : "The platform's key is not known. Add the device's framework-res.apk or its dumpsys package to compare."}
        </Note>
      </Sheet>
      {chains
        .toSorted((a, b) => Number(b.scheme === scheme) - Number(a.scheme === scheme))
        .map((chain) => (
          <Sheet
            key={chain.scheme}
            title={`Scheme ${chain.scheme}`}
            tools={
              <span className={classes('text-sm', chain.scheme === scheme ? 'font-medium text-accent' : 'text-muted')}>
                {chain.note}
              </span>
            }
          >
            {chain.signers.map(({ links, from, to }, index) => (
              <Fragment key={index}>
                {(chain.signers.length > 1 || from !== undefined) && (
                  <h3 className="eyebrow">
                    Signer {index + 1}
                    {from !== undefined && ` · from API ${from}${(to ?? Infinity) < 10_000 ? ` to ${to}` : ''}`}
                  </h3>
                )}
                <SignatureChain label={`Chain of ${chain.scheme}, signer ${index + 1}`} links={links} />
              </Fragment>
            ))}
          </Sheet>
        ))}
    </Page>
  );
}
