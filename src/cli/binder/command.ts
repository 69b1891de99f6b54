import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';

export function addBinderCommand(program: Command): void {
  const binder = program.command('binder').description('Read binder captures, and run the simulated driver.');
  binder
    .command('inspect')
    .description('Say who waits on whom, and why.')
    .argument('<FILE...>', "a bugreport, the driver's files, a stack dump or a trace; several are read as one capture")
    .option('--json', 'print JSON for scripts')
    .addHelpText('after', examples('binder inspect bugreport.zip', 'binder inspect state traces.txt ps.txt --json'))
    .action(onDemand(async () => (await import('./binderInspect')).binderInspect));
  binder
    .command('run')
    .description('Run driver scripts, and print one trace a line.')
    .argument('<SCRIPTS.jsonl>', 'one script a line')
    .addHelpText('after', examples('binder run scripts.jsonl > traces.jsonl'))
    .action(onDemand(async () => (await import('./binderRun')).binderRun));
}
