import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';
import { pairsOf, parseApi } from '../parseOptions';

export function addBinderCommand(program: Command): void {
  const binder = program.command('binder').description('Read binder captures, and run the simulated driver.');
  binder
    .command('inspect')
    .description('Say who waits on whom, which servers are busiest, and which calls are slowest.')
    .argument(
      '<FILE...>',
      "a bugreport, the driver's files, a stack dump or a trace; those of one moment are read together",
    )
    .option('--json', 'print JSON for scripts')
    .option(
      '--name <NODE=INTERFACE>',
      "name a node's calls, by its interface or service (repeatable)",
      pairsOf((text) => text),
    )
    .option(
      '--api <N>',
      'the release whose codes are looked up (default: what the files say, else the newest)',
      parseApi,
    )
    .addHelpText(
      'after',
      examples(
        'binder inspect bugreport.zip',
        'binder inspect state traces.txt ps.txt --json',
        'binder inspect trace.perfetto-trace --name 1234=package',
      ),
    )
    .action(onDemand(async () => (await import('./binderInspect')).binderInspect));
  binder
    .command('run')
    .description('Run driver scripts, and print one trace a line.')
    .argument('<SCRIPTS.jsonl>', 'one script a line')
    .addHelpText('after', examples('binder run scripts.jsonl > traces.jsonl'))
    .action(onDemand(async () => (await import('./binderRun')).binderRun));
}
