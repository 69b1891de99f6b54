import { Command, CommanderError } from 'commander';
import about from '../../package.json';
import { messageOf } from '../base/words';
import { addActionCommand } from './action/command';
import { addAskCommand } from './ask/command';
import { addBinderCommand } from './binder/command';
import { examples } from './commandParts';
import { addDiffCommand } from './diff/command';
import { addExplainCommand } from './explain/command';
import { EXIT_BAD_INPUT, Failure } from './failure';
import { addOpenCommand } from './open/command';
import { addOtaCommand } from './ota/command';
import { printLines } from './output';
import { addReportCommand } from './report/command';
import { addSelinuxCommand } from './selinux/command';

const program = new Command('sandglass')
  .description(about.description)
  .version(about.version)
  .exitOverride()
  .addHelpText(
    'after',
    examples(
      'open app.apk',
      'report AndroidManifest.xml --api 34',
      'explain crash.txt',
      'diff old.apk new.apk',
      'binder inspect bugreport.zip',
      'ota update.zip',
    ),
  );

addOpenCommand(program);
addReportCommand(program);
addAskCommand(program);
addExplainCommand(program);
addDiffCommand(program);
addBinderCommand(program);
addSelinuxCommand(program);
addOtaCommand(program);
addActionCommand(program);

function fail(error: unknown): void {
  // A reader such as `head` may close the pipe early, which is no fault.
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit();
  if (!(error instanceof CommanderError))
    printLines(process.stderr, [
      `error: ${error instanceof Failure ? '' : 'Sandglass failed unexpectedly: '}${messageOf(error)}`,
    ]);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
}

process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});
program.parseAsync().catch(fail);
