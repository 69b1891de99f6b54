import { Option, type Command } from 'commander';
import { SEVERITIES } from '../../analysis/finding';
import { examples, onDemand } from '../commandParts';
import { withDeviceOptions } from '../deviceOptions';
import { collectValues, DIFF_FORMATS, parseAddress, parseApi } from '../parseOptions';

export function addDiffCommand(program: Command): void {
  withDeviceOptions(program.command('diff'))
    .description('Say what a change really grants.')
    .argument('<OLD>', 'a file, a folder, or REV:PATH in the current git repository')
    .argument('<NEW>', 'the same')
    .addOption(new Option('--format <FORMAT>', 'how to print it').choices(DIFF_FORMATS).default('text'))
    .option('--json', 'the same as --format json')
    .addOption(new Option('--fail-on <SEVERITY>', 'exit with 1 on a change this severe, or worse').choices(SEVERITIES))
    .option(
      '--with <FILE|DIR>',
      'what stands unchanged on both sides, such as apps that share the uid; repeatable',
      collectValues,
    )
    .option('--old-api <N>', "the old side's release, to compare two releases", parseApi)
    .option('--link <URL>', 'the address of a hosted Sandglass, to link this review into', parseAddress)
    .addHelpText(
      'after',
      examples(
        'diff old.apk new.apk',
        'diff main:app/src/main/AndroidManifest.xml app/src/main/AndroidManifest.xml --fail-on warning',
        'diff app.apk app.apk --old-api 28 --api 34',
        'diff old/ new/ --format markdown --link https://example.org/sandglass/',
      ),
    )
    .action(onDemand(async () => (await import('./diff')).diff));
}
