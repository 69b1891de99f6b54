import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { baseName } from '../../../../base/source';
import { listed, revealInvisible } from '../../../../base/words';
import { Button } from '../../../kit/Button';
import { FileButton } from '../../../kit/FileButton';
import { Breakable, Prose } from '../../../kit/Prose';
import { StatusIcon } from '../../../kit/Status';
import { filesFromPicker } from '../../../parts/files/collectFiles';
import { addFiles, removeFiles } from '../../../state/fileActions';

const filesOf = ({ files }: Inspection): string => revealInvisible(listed(files.map(baseName), 'and', 3));
const titleOf = (moment: Inspection): string => filesOf(moment) + (moment.time ? ` · ${moment.time}` : '');

interface Props {
  moments: Inspection[];
  shown: Inspection;
  onMoment: (place: number) => void;
}

/** The answer, what the files lack, and which files it is from. */
export function Headline({ moments, shown, onMoment }: Props): ReactNode {
  const { verdict, findings, files } = shown;
  const caveats = findings.filter(
    ({ isGap, severity }, place) => isGap && severity !== 'note' && place !== verdict.finding,
  );
  return (
    <div className="flex shrink-0 flex-wrap-reverse items-end gap-x-6 gap-y-1 bg-panel px-4 pt-3">
      <section aria-label="Verdict" className="min-w-0 flex-1 basis-96 wrap-anywhere">
        <h2 className="text-[18px] leading-6.5 font-semibold">
          {verdict.status !== 'note' && (
            <StatusIcon
              status={verdict.status === 'clear' ? 'granted' : verdict.status}
              size={19}
              className="mr-2 mb-0.5 inline"
            />
          )}
          <Prose>{verdict.headline}</Prose>
        </h2>
        <p className="mt-0.5 text-muted">
          <Prose>{verdict.detail}</Prose>
        </p>
        {caveats.map(({ message }) => (
          <p key={message} className="mt-0.5 text-warn">
            <StatusIcon status="warning" size={14} className="mr-1.5 mb-0.5 inline" />
            <Prose>{message}</Prose>
          </p>
        ))}
      </section>
      <div className="flex max-w-full min-w-0 flex-col gap-1 max-sm:w-full sm:max-w-112 sm:items-end">
        <div className="flex w-full items-center justify-end gap-1.5">
          {moments.length > 1 ? (
            <select
              aria-label="Capture"
              className="field h-8 flex-1 truncate text-sm"
              value={moments.indexOf(shown)}
              onChange={({ target }) => onMoment(Number(target.value))}
            >
              {moments.map((moment, place) => (
                <option key={place} value={place}>
                  {titleOf(moment)}
                </option>
              ))}
            </select>
          ) : (
            <code className="mr-auto min-w-0 text-xs wrap-anywhere text-muted sm:text-right">
              <Breakable>{filesOf(shown)}</Breakable>
              <span className="block">{shown.time}</span>
            </code>
          )}
          <FileButton label="Choose a capture" onFiles={(chosen) => void addFiles(filesFromPicker(chosen))}>
            Add files
          </FileButton>
          <Button small look="quiet" icon={X} label="Close the capture" onClick={() => removeFiles(files)} />
        </div>
        {moments.length > 1 && (
          <p className="text-xs text-muted">
            {moments.length} captures, of different times or devices. Choose which to see.
          </p>
        )}
      </div>
    </div>
  );
}
