import { type Command, InvalidArgumentError, Option } from 'commander';
import { ROLES } from '../../accounts/roles.js';
import { command, format, PATH, run } from './parts.js';

type Actions = typeof import('../user.js');

export const ACCOUNTS = ['--accounts <file>', 'the accounts database (default: one in your data folder)'] as const;

export const role = (flags: string, description: string): Option => new Option(flags, description).choices(ROLES);

function days(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of days.');
}

const withDetails = (subject: Command): Command =>
  subject
    .option('--name <name>', 'the name for pages and commits')
    .option('--email <address>', 'the address for commits');

export function addUsers(program: Command): void {
  const user = command(program, 'user', "Manage the accounts of a project's server.", 'user add admin --role admin');
  function action(name: keyof Actions, description: string, example: string): Command {
    const subject = command(user, name, description, `user ${name} ${example}`);
    if (name !== 'list') subject.argument('<login>', 'the name to sign in with');
    return subject
      .argument(...PATH)
      .option(...ACCOUNTS)
      .option('--config <file>', "a configuration to use in place of the project's own")
      .action(run(async () => ({ run: (await import('../user.js'))[name] as () => Promise<number> })));
  }

  withDetails(
    action('add', 'Add an account. The password is asked for, or read from standard input.', 'admin --role admin'),
  )
    .addOption(role('--role <role>', 'what it may do').default('editor'))
    .option('--no-password', 'make an account that can use only tokens');
  action('list', 'List the accounts.', '--format json').addOption(format('text', 'json'));
  withDetails(action('set', "Change an account's role, name or email address.", 'reviewer --role viewer')).addOption(
    role('--role <role>', 'what it may do'),
  );
  action('passwd', 'Set a password, from the keyboard or standard input, and end the sessions.', 'admin');
  action('remove', 'Remove an account, with its sessions and tokens.', 'reviewer');
  action('token', 'Print a new API token, or list or revoke tokens.', 'ci --label nightly --role viewer')
    .option('--label <text>', 'what the token is for', 'command line')
    .addOption(role('--role <role>', "the most that it allows (default: the account's role)"))
    .option('--days <days>', 'how long it lasts (default: until it is revoked)', days)
    .addOption(new Option('--list', "list the account's tokens").conflicts(['label', 'role', 'days', 'revoke']))
    .addOption(new Option('--revoke <id>', 'revoke a token').conflicts(['label', 'role', 'days']))
    .addOption(format('text', 'json'));
}
