import { type Command, Option } from 'commander';

/** An action that loads a command's module, calls its `run` with the arguments and options, and sets the exit status. */
export const run =
  <Arguments extends unknown[]>(
    load: () => Promise<{ run(...parameters: Arguments): Promise<number> }>,
    ...first: unknown[]
  ) =>
  async (...parameters: unknown[]) => {
    process.exitCode = await (await load()).run(...([...first, ...parameters] as Arguments));
  };

export const format = (...choices: string[]) =>
  new Option('--format <format>', 'how to print the result').choices(choices).default(choices[0]);

/** A flag of StrictDoc's that has nothing to do here. It is accepted so that scripts keep working. */
export const ignored = (flags: string) => new Option(flags).hideHelp();

export const PATH = ['[path]', "the project's folder", '.'] as const;

export const withExample = (subject: Command, example: string): Command =>
  subject.addHelpText('after', `\nExample:\n  plumbline ${example}`);

export const command = (parent: Command, name: string, description: string, example: string): Command =>
  withExample(parent.command(name).description(description), example);

export const opening = (subject: Command): Command =>
  subject
    .option('--config <file>', "a configuration to use in place of the project's own")
    .option('--no-cache', 'read every file afresh, and store nothing')
    .addOption(ignored('--no-parallelization'));

export const writing = (subject: Command): Command =>
  opening(subject).option('--dry-run', 'show the changes, and write nothing');
