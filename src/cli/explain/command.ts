import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';
import { withDeviceOptions } from '../deviceOptions';

export function addExplainCommand(program: Command): void {
  withDeviceOptions(program.command('explain'))
    .description("Find the errors in a log, a stack or a build's output, and give each one's cause.")
    .argument(
      '<FILE...>',
      'logs, or - for standard input; a project, manifest, APK or policy makes the answer specific',
    )
    .option('--json', 'print JSON for scripts')
    .addHelpText('after', examples('explain crash.txt', 'explain logcat.txt app.apk --api 34', 'explain bugreport.zip'))
    .action(onDemand(async () => (await import('./explain')).explain));
}
