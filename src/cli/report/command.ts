import type { Command } from 'commander';
import { examples } from '../commandParts';
import { withDeviceOptions } from '../deviceOptions';
import { report } from './report';

export function addReportCommand(program: Command): void {
  withDeviceOptions(program.command('report'))
    .description('Boot a device from the files, and print what each package is granted and why.')
    .argument('<FILE|DIR...>', 'manifests, APKs, packages.list, dumps, bugreports, platform files, or an image')
    .option('--code', "read each APK's code, and list the calls that need a permission")
    .option('--json', 'print JSON for scripts')
    .addHelpText(
      'after',
      examples(
        'report app.apk --api 34',
        'report bugreport.zip new.apk --json',
        'report main.xml --library lib.aar --application-id org.example',
      ),
    )
    .action(report);
}
