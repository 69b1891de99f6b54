import { Command } from 'cmdk';
import type { ReactNode } from 'react';
import { Fragment, useMemo, useState } from 'react';
import { revealInvisible } from '../../base/words';
import { API_LEVELS, releaseAndLevel } from '../../platform/releases';
import { PIPE, TOPICS } from '../../simulation/binder/stories/course';
import type { Evaluation } from '../../workspace/results/assessor';
import { EXAMPLES } from '../../workspace/examples/gallery';
import { Dialog } from '../kit/Dialog';
import { matchesSearch } from '../parts/graph/chains';
import { clearFiles } from '../state/fileActions';
import { openExample } from '../state/openExample';
import { go, showDialog, showInGraph, useView, type DialogName } from '../state/viewStore';
import { act, redo, undo, useWorkspace } from '../state/workspaceStore';
import { PERMISSION_VIEWS, SCREENS } from '../state/routes';
import { SHORTCUTS, toggleTheme } from './shortcuts';

/** `subjects` are other words that find it. */
type Choice = [title: string, run: () => void, subjects?: string];

const MOST_IN_A_GROUP = 8;

function choicesFor(evaluation: Evaluation | null): Record<string, Choice[]> {
  const packages = evaluation?.packages ?? [];
  const holders = new Map(
    packages.flatMap(({ name, computed }) => computed?.grants.map((grant) => [grant.name, name] as const) ?? []),
  );
  const dialogs: [string, DialogName][] = [
    ['Share', 'share'],
    ['Paste text', 'paste'],
    ['Edit assumptions', 'assumptions'],
    ['Saved work', 'saved'],
    ['Get files with adb', 'fetch'],
    ['Keyboard shortcuts', 'shortcuts'],
  ];
  return {
    'Go to': [
      ...Object.entries(SCREENS).map(([id, title]): Choice => [title, () => go(id)]),
      ['Does the device boot?', () => go('permissions/device')],
      ['Binder: your capture', () => go('binder/capture')],
      ...Object.entries(PERMISSION_VIEWS).map(([id, title]): Choice => [
        `Permissions: ${title}`,
        () => go(`permissions/${id}`),
      ]),
    ],
    Do: [
      ...dialogs.map(([title, name]): Choice => [title, () => showDialog(name)]),
      ['Switch between light and dark', toggleTheme],
      ['Undo', undo],
      ['Redo', redo],
      ['Remove all files', clearFiles],
    ],
    Packages: packages.map(({ name }): Choice => [name, () => showInGraph(name, { kind: 'package', name })]),
    Permissions: [...holders].map(([name, holder]): Choice => [
      name,
      () => showInGraph(holder, { kind: 'permission', name }),
    ]),
    Examples: EXAMPLES.map((example): Choice => [example.title, () => void openExample(example)]),
    'Binder lessons and stories': [...TOPICS, PIPE].map(({ id, title, question, subjects }): Choice => [
      question ? `${title}: ${question}` : title,
      () => go(`binder/${id}`),
      subjects,
    ]),
    Releases: API_LEVELS.toReversed().map((api): Choice => [
      releaseAndLevel(api),
      () => act({ type: 'set-device', changes: { api } }),
    ]),
  };
}

export function Palette(): ReactNode {
  const evaluation = useWorkspace((state) => state.evaluation);
  const groups = useMemo(() => Object.entries(choicesFor(evaluation)), [evaluation]);
  const [search, setSearch] = useState('');
  return (
    <Dialog title="Go anywhere" onClose={() => useView.getState().dialog === 'palette' && showDialog(null)}>
      <Command label="Commands" shouldFilter={false} loop className="-m-5">
        <Command.Input
          data-autofocus
          value={search}
          onValueChange={setSearch}
          placeholder="A screen, an action, a package, a permission, a release…"
          className="h-11 w-full border-b px-5 outline-none"
        />
        <Command.List className="h-[min(24rem,60dvh)] overflow-y-auto p-2 [&_[cmdk-group-heading]]:px-3 [&_[cmdk-group-heading]]:py-1.5 [&_[cmdk-group-heading]]:eyebrow">
          <Command.Empty className="p-3 text-muted">Nothing matches.</Command.Empty>
          {groups.map(([heading, choices]) => {
            const shown = choices
              .filter(([title, , subjects = '']) => matchesSearch([title, subjects], search))
              .slice(0, MOST_IN_A_GROUP);
            return (
              shown.length > 0 && (
                <Command.Group key={heading} heading={heading}>
                  {shown.map(([title, run]) => (
                    <Command.Item
                      key={title}
                      value={`${heading} ${title}`}
                      className="cursor-pointer rounded-md px-3 py-1.5 wrap-anywhere aria-selected:bg-accent-soft aria-selected:text-accent"
                      onSelect={() => {
                        showDialog(null);
                        run();
                      }}
                    >
                      {revealInvisible(title)}
                    </Command.Item>
                  ))}
                </Command.Group>
              )
            );
          })}
        </Command.List>
      </Command>
    </Dialog>
  );
}

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={() => showDialog(null)}>
      <dl className="grid grid-cols-[max-content_1fr] items-baseline gap-x-4 gap-y-2">
        {SHORTCUTS.map(([keys, action]) => (
          <Fragment key={keys}>
            <dt>
              <kbd className="rounded border bg-sunken px-1.5 py-0.5 font-sans text-sm">{keys}</kbd>
            </dt>
            <dd>{action}</dd>
          </Fragment>
        ))}
      </dl>
      <a className="mt-4 block link text-sm" href="NOTICES.txt" target="_blank" rel="noreferrer">
        Notices of the libraries, fonts and facts in Sandglass
      </a>
    </Dialog>
  );
}
