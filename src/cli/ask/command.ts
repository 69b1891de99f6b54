import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';
import { withDeviceOptions } from '../deviceOptions';

export function addAskCommand(program: Command): void {
  withDeviceOptions(program.command('ask'))
    .description('Ask whether an app may do one thing, and which gate stops it.')
    .argument('<FILE|DIR...>', 'what report takes, and an SELinux policy with its context files')
    .requiredOption('--as <PACKAGE|UID>', 'who asks')
    .option('--read <PATH>', 'may it read this file, or list this directory?')
    .option('--write <PATH>', 'may it write this file?')
    .option('--permission <NAME>', 'does it hold this permission?')
    .option('--find <SERVICE>', 'may it find and call this binder service?')
    .option('--bind <PACKAGE/CLASS>', 'may it bind this service of an app?')
    .option('--query <AUTHORITY>', 'may it query this content provider?')
    .option('--json', 'print JSON for scripts')
    .addHelpText(
      'after',
      examples(
        'ask app.apk --as org.example.app --read /proc/stat',
        'ask app.apk image/ --as org.example.app --find vold --json',
      ),
    )
    .action(onDemand(async () => (await import('./ask')).askOnce));
}
