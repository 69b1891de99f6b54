import { Option, type Command } from 'commander';
import { SEVERITIES } from '../../analysis/finding';
import { examples, onDemand } from '../commandParts';
import { withDeviceOptions } from '../deviceOptions';
import { collectValues, DIFF_FORMATS, parseAddress, parseApi, parseNumber } from '../parseOptions';

// A script passes an unset variable as the empty text.
const parseLink = (text: string): string => text.trim() && parseAddress(text);

/** The flags that `diff` and the GitHub Action share. */
export function withReviewOptions(command: Command): Command {
  return withDeviceOptions(command)
    .addOption(new Option('--fail-on <SEVERITY>', 'exit with 1 on a change this severe, or worse').choices(SEVERITIES))
    .option(
      '--with <FILE|DIR>',
      'what stands unchanged on both sides, such as apps that share the uid; repeatable',
      collectValues,
    )
    .option('--code', "read each APK's code, and list the guarded calls that are new or gone")
    .option('--old-api <N>', "the old side's release, to compare two releases", parseApi)
    .option('--old-target-sdk <N>', "the old side's target, whatever its files say", parseNumber)
    .option('--link <URL>', 'the address of a hosted Sandglass, to link this review into', parseLink);
}

export function addDiffCommand(program: Command): void {
  withReviewOptions(program.command('diff'))
    .description('Say what a change really grants.')
    .argument('<OLD>', 'a file, a folder, or either as REV:PATH in the current git repository')
    .argument('[NEW]', 'the same; left out when OLD is the output of git diff')
    .addOption(new Option('--format <FORMAT>', 'how to print it').choices(DIFF_FORMATS).default('text'))
    .option('--json', 'the same as --format json')
    .addHelpText(
      'after',
      examples(
        'diff old.apk new.apk',
        'diff main:. . --fail-on warning',
        'diff app.apk app.apk --old-target-sdk 32',
        'diff app.apk app.apk --old-api 28 --api 34',
        'diff old/ new/ --format markdown --link https://example.org/sandglass/',
      ),
    )
    .action(onDemand(async () => (await import('./diff')).diff));
}
