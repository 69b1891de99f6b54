import { ClipboardPaste } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Remedies } from '../ask/Remedies';
import { whoOptions } from '../ask/whoOptions';
import { Button } from '../../../kit/Button';
import { SelectField } from '../../../kit/fields';
import { Note, Sheet } from '../../../kit/Page';
import { Prose } from '../../../kit/Prose';
import { StatusIcon } from '../../../kit/Status';
import { useQuery } from '../../../state/useQuery';
import { showDialog, useView } from '../../../state/viewStore';

const NOBODY = ['', 'nothing: only decode'] as const;
const CELL = 'px-2 py-1.5 align-top first:pl-0';

/** What does this process lack that that one has? */
export function Comparison({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const options = whoOptions(evaluation);
  const wanted = useView((view) => view.processes);
  const known = (who: string | undefined): string | undefined => options.find(([value]) => value === who)?.[0];
  const pasted = evaluation.seenProcesses.length;
  const first = known(wanted[0]) ?? (pasted > 0 ? 'seen:0' : (options[0]?.[0] ?? ''));
  const second = wanted.length > 1 ? (known(wanted[1]) ?? '') : pasted > 1 && first !== 'seen:1' ? 'seen:1' : '';
  const result = useQuery('compare', [first, second].filter(Boolean));
  const lacking = result?.rows.filter(({ ways }) => ways.length > 0) ?? [];
  return (
    <>
      <Sheet
        title="Groups"
        tools={
          <Button small icon={ClipboardPaste} onClick={() => showDialog('paste')}>
            Paste id or /proc/PID/status
          </Button>
        }
      >
        <div className="grid grid-cols-2 gap-2">
          <SelectField
            label="This process"
            value={first}
            options={options}
            onChange={(who) => useView.setState({ processes: [who, second] })}
          />
          <SelectField
            label="That one"
            value={second}
            options={[NOBODY, ...options]}
            onChange={(who) => useView.setState({ processes: [first, who] })}
          />
        </div>
        {result?.processes.map(({ name, uid, uidName, groupsAreKnown }, index) => (
          <Note
            key={index}
          >{`${name} runs as uid ${uid}${uidName ? ` (${uidName})` : ''}.${groupsAreKnown ? '' : ' Its groups are not known: paste its id.'}`}</Note>
        ))}
        {result && result.rows.length > 0 && (
          <table className="w-full text-left text-sm">
            <thead className="eyebrow">
              <tr>
                <th className={CELL}>gid</th>
                {result.processes.length > 1 &&
                  ['This', 'That'].map((title) => (
                    <th key={title} className={CELL}>
                      {title}
                    </th>
                  ))}
                <th className={CELL}>Origin</th>
              </tr>
            </thead>
            <tbody>
              {result.rows.map(({ gid, name, origin, isMember, ways }) => (
                <tr key={gid} className="border-t">
                  <th scope="row" className={`${CELL} font-mono font-normal wrap-anywhere`}>
                    <b>{gid}</b> {name}
                  </th>
                  {isMember.length > 1 &&
                    isMember.map((has, index) => (
                      <td key={index} className={CELL}>
                        <StatusIcon status={has ? 'granted' : ways.length > 0 ? 'denied' : 'dropped'} />
                        <span className="sr-only">{has ? 'has it' : 'lacks it'}</span>
                      </td>
                    ))}
                  <td className={`${CELL} text-muted`}>
                    <Prose>{origin}</Prose>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Sheet>
      <div className="flex flex-col gap-4">
        {lacking.map(({ gid, name, ways }) => (
          <Sheet key={gid} title={`To get ${gid} ${name ?? ''}`}>
            <Remedies remedies={ways} />
          </Sheet>
        ))}
      </div>
    </>
  );
}
