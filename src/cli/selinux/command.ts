import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';
import { parseApi } from '../parseOptions';

export function addSelinuxCommand(program: Command): void {
  program
    .command('selinux')
    .description('Answer access and label queries from an SELinux policy and its context files.')
    .argument('<FILE|DIR...>', 'a compiled policy and context files, or an image that holds them')
    .requiredOption('--queries <FILE.jsonl>', 'one JSON query a line; - is standard input')
    .option('--api <N>', 'the release whose stock facts stand in for files that are not given', parseApi)
    .addHelpText('after', examples('selinux system/etc/selinux vendor/etc/selinux --queries queries.jsonl'))
    .action(onDemand(async () => (await import('./selinux')).answerQueries));
}
