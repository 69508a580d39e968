import { type Command, InvalidArgumentError } from 'commander';
import { command, ignored, opening, PATH, run } from './parts.js';

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

export function addServing(program: Command): void {
  opening(command(program, 'server', 'Serve a project to browsers.', 'server . --port 8080'))
    .argument(...PATH)
    .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <port>', 'the port to listen on, or 0 for any that is free (default: 5111)', port)
    .option(
      '--allow-host <name>',
      'a further name that the server goes by; may be repeated',
      (name, names?: string[]) => [...(names ?? []), name],
    )
    .option('--read-only', 'refuse every change')
    .option('--view <id>', 'the view to use in each document that has it')
    .addOption(ignored('--watch'))
    .addOption(ignored('--reload'))
    .addOption(ignored('--no-reload'))
    .addOption(ignored('--output-path <folder>'))
    .action(run(() => import('../server.js')));
}
