import type { Command } from 'commander';

/** Started by scripts/start-action.js. Its inputs are those of action.yml, which arrive in the environment. */
export function addActionCommand(program: Command): void {
  program.command('github-action', { hidden: true }).action(async () => {
    const { runAction } = await import('./runAction');
    process.exitCode = await runAction(process.env, (line) => process.stdout.write(`${line}\n`));
  });
}
