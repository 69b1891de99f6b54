import type { ReactNode } from 'react';
import { CodeBlock } from '../../kit/CodeBlock';
import { Dialog } from '../../kit/Dialog';
import { Prose } from '../../kit/Prose';
import { showDialog } from '../../state/viewStore';

const RECIPES = [
  {
    title: 'An app',
    note: 'In a project, use app/src/main/AndroidManifest.xml. An installed app may be several APKs: pull them all.',
    commands: 'adb shell pm path com.example.app\nadb pull PATH_THAT_IT_PRINTS',
  },
  {
    title: 'A whole device, with no root',
    note: 'Either has every package with its grants. The bugreport also has the binder driver and the stacks.',
    commands: 'adb shell dumpsys package > packages.txt\nadb bugreport bugreport.zip',
  },
  {
    title: 'A hang',
    note: 'This needs root. Before Android 11 the folder is /sys/kernel/debug/binder.',
    commands:
      'adb shell cat /dev/binderfs/binder_logs/state > state.txt\nadb shell ps -A -T > ps.txt\nadb pull /data/anr',
  },
  {
    title: 'A trace of binder calls',
    note: 'Perfetto and systrace files are read too.',
    commands: 'adb shell atrace -t 5 binder_driver > trace.txt',
  },
  {
    title: 'Owners, modes and groups',
    note: 'For the Ask and Launch views.',
    commands: 'adb shell ls -lZ /dev > dev.txt\nadb shell cat /proc/PID/status > status.txt',
  },
  {
    title: 'The uid and gids of every package',
    note: 'This needs root, as on an emulator or a userdebug build.',
    commands: 'adb root\nadb pull /data/system/packages.list',
  },
  {
    title: "The device's own mappings and allowlists",
    note: 'Drop the whole folder. Its platform.xml replaces the bundled one.',
    commands: 'adb pull /system/etc/permissions',
  },
  {
    title: 'The names of the gids',
    note: 'Only a ROM that adds gids needs this. The header is in its source tree:',
    commands: 'find system/core -name android_filesystem_config.h',
  },
];

export function FetchDialog(): ReactNode {
  return (
    <Dialog title="Where the files come from" onClose={() => showDialog(null)}>
      <div className="flex flex-col gap-5">
        {RECIPES.map(({ title, note, commands }) => (
          <section key={title} className="flex flex-col gap-1.5">
            <h3 className="font-semibold">{title}</h3>
            <p className="text-muted">
              <Prose>{note}</Prose>
            </p>
            <CodeBlock label={`commands for: ${title}`}>{commands}</CodeBlock>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
