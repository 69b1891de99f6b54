import type { ReactNode } from 'react';
import { shortPermission } from '../../../../platform/names';
import { releaseName } from '../../../../platform/releases';
import type { Consent } from '../../../../simulation/packages/consent';
import { Button } from '../../../kit/Button';
import { Note } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';

interface Props {
  consent: Consent;
  packageName: string;
  api: number;
  /** Makes the run-time dialogs answerable. */
  onAnswer?: (permission: string, isAllowed: boolean) => void;
}

const groupTitle = ({ group, permissions }: Consent['prompts'][number]): string =>
  shortPermission(group ?? permissions[0] ?? '');

function Prompt({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-col gap-1.5 rounded-2xl border bg-raised p-3.5 shadow-card">
      <p className="font-semibold wrap-anywhere">
        <Prose>{title}</Prose>
      </p>
      {children}
    </div>
  );
}

/** What this release puts before the user, in Sandglass's own words. */
export function ConsentPrompt({
  consent: { upFront, prompts, isReview, isSilent },
  packageName,
  api,
  onAnswer,
}: Props): ReactNode {
  const names = (permissions: string[]): ReactNode => <Note>{permissions.map(shortPermission).join(', ')}</Note>;
  return (
    <div role="group" aria-label="Consent prompt" className="flex flex-col gap-2">
      <Note>
        {isSilent
          ? 'A system app is installed with no prompt.'
          : `What ${releaseName(api)} shows${upFront.length > 0 && isReview ? ' before the first launch' : ' at install'}:`}
      </Note>
      {!isSilent && (
        <Prompt
          title={upFront.length > 0 && isReview ? `Choose what ${packageName} may use` : `Install ${packageName}?`}
        >
          {upFront.length === 0 && <Note>It asks for no special access now.</Note>}
          {upFront.map((entry) => (
            <div key={groupTitle(entry)}>
              <Prose>{groupTitle(entry)}</Prose>
              {entry.group && names(entry.permissions)}
            </div>
          ))}
          {upFront.length > 0 && (
            <Note>{isReview ? 'Each can be switched off.' : 'It is all of these, or no install.'}</Note>
          )}
        </Prompt>
      )}
      {prompts.length > 0 && <Note>Later, when the app asks, one dialog for each permission group:</Note>}
      {prompts.map((entry) => (
        <Prompt key={groupTitle(entry)} title={`Allow ${groupTitle(entry)}?`}>
          {entry.group && names(entry.permissions)}
          {onAnswer && (
            <div className="flex justify-end gap-1.5">
              <Button small onClick={() => onAnswer(entry.permissions[0] ?? '', false)}>
                Deny
              </Button>
              <Button small onClick={() => onAnswer(entry.permissions[0] ?? '', true)}>
                Allow
              </Button>
            </div>
          )}
        </Prompt>
      ))}
    </div>
  );
}
