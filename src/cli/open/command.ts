import type { Command } from 'commander';
import { examples, onDemand } from '../commandParts';
import { parsePort } from '../parseOptions';

export function addOpenCommand(program: Command): void {
  program
    .command('open')
    .description('Serve the app to this machine, with these files loaded.')
    .argument('[FILE|DIR...]')
    .option('--port <N>', 'the port (default: any that is free)', parsePort)
    .option('--no-browser', 'only print the address')
    .addHelpText(
      'after',
      examples('open app.apk bugreport.zip', 'open out/target/product/generic --port 8080 --no-browser'),
    )
    .action(onDemand(async () => (await import('./open')).open));
}
