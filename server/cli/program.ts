import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { FORMATS } from '../exchange/index.js';
import { version } from '../files/package-root.js';
import { MARKUPS } from '../model/markup.js';
import { print } from './output.js';

// Only declarations live here. Each command's code is loaded when it is called, so that the others cost it nothing.

/** An action that loads a command's module, calls its `run` with the arguments and options, and sets the exit status. */
const run =
  <Arguments extends unknown[]>(
    load: () => Promise<{ run(...parameters: Arguments): Promise<number> }>,
    ...first: unknown[]
  ) =>
  async (...parameters: unknown[]) => {
    process.exitCode = await (await load()).run(...([...first, ...parameters] as Arguments));
  };

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

const format = (...choices: string[]) =>
  new Option('--format <format>', 'how to print the result').choices(choices).default(choices[0]);

/** A flag of StrictDoc's that has nothing to do here. It is accepted so that scripts keep working. */
const ignored = (flags: string) => new Option(flags).hideHelp();

const PATH = ['[path]', "the project's folder", '.'] as const;

function command(parent: Command, name: string, description: string, example: string): Command {
  return parent.command(name).description(description).addHelpText('after', `\nExample:\n  plumbline ${example}`);
}

const opening = (subject: Command): Command =>
  subject
    .option('--config <file>', "a configuration to use in place of the project's own")
    .option('--no-cache', 'read every file afresh, and store nothing')
    .addOption(ignored('--no-parallelization'));

const writing = (subject: Command): Command =>
  opening(subject).option('--dry-run', 'show the changes, and write nothing');

const filtering = (subject: Command): Command =>
  opening(subject)
    .option('--output-dir <folder>', 'where to write', 'output')
    .option('--keep-going', 'write what can be read even if the project has errors')
    .option('--view <id>', 'the view to use in each document that has it')
    .option('--filter-nodes <query>', 'write only the nodes that match')
    .option('--filter-requirements <query>', 'write only the requirements that match')
    .option('--filter-sections <query>', 'write only the sections that match')
    .addOption(ignored('--free-text-to-text'));

function addReading(program: Command): void {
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
    .action(run(() => import('./server.js')));

  opening(
    command(
      program,
      'check',
      'Report every fault in a project. Ends with 1 on errors.',
      'check . --strict --since origin/main',
    ),
  )
    .argument(...PATH)
    .addOption(format('text', 'json', 'sarif', 'junit'))
    .option('--strict', 'end with 1 on warnings too')
    .option('--since <revision>', 'also list what the changes since a git revision affect')
    .action(run(() => import('./check.js')));

  opening(
    command(program, 'query', 'List the nodes that match a query.', `query '"TBD" in node["STATEMENT"]' --format csv`),
  )
    .argument('<query>', "such as 'node.is_requirement and not node.has_tests'")
    .argument(...PATH)
    .addOption(format('text', 'json', 'csv'))
    .action(run(() => import('./query.js')));

  opening(
    command(
      program,
      'impact',
      'List the requirements, code and tests that a change to a node would affect.',
      'impact SYS-1',
    ),
  )
    .argument('<id>', "the node's UID or MID")
    .argument(...PATH)
    .addOption(format('text', 'json'))
    .action(run(() => import('./impact.js')));

  filtering(
    command(program, 'export', 'Write a project as a static site, or for other tools.', 'export . --formats=html,json'),
  )
    .argument('<paths...>', 'folders or documents')
    .option('--formats <list>', `any of ${['html', ...FORMATS.keys()].join(', ')}, separated by commas`, 'html')
    .option('--project-title <title>', 'the title to show')
    .option('--included-documents', 'also write included documents on their own')
    .option('--fields <list>', 'the columns of a spreadsheet, such as UID,STATEMENT,PARENTS')
    .option('--reqif-multiline-is-xhtml', 'write running text to ReqIF as XHTML')
    .option('--reqif-enable-mid', 'use MIDs as the identifiers in ReqIF')
    .addOption(ignored('--reqif-profile <profile>'))
    .option('--generate-bundle-document', 'also print all documents as one PDF')
    .option('--chromium <program>', 'the browser that prints PDF (default: the one on PATH)')
    .addOption(ignored('--chromedriver <program>'))
    .addOption(ignored('--enable-mathjax'))
    .action(run(() => import('./export.js')));

  filtering(
    command(
      program,
      'passthrough',
      'Read documents and write them out again, as `export --formats=sdoc` does.',
      'passthrough spec.sdoc --output-file copy.sdoc',
    ),
  )
    .argument('<path>', 'a folder or a document')
    .option('--output-file <file>', 'where to write a single document')
    .action(run(() => import('./passthrough.js')));
}

function addWriting(program: Command): void {
  writing(
    command(
      program,
      'drift',
      'List drifted requirements and suspect links, or record their review. Ends with 1 if there are any.',
      'drift . --accept SW-3',
    ),
  )
    .argument(...PATH)
    .addOption(format('text', 'json'))
    .option('--accept <ids...>', 'record a review of these nodes and of their links')
    .addOption(
      new Option('--accept-all', 'record a review of everything, and start plumbline.lock').conflicts('accept'),
    )
    .action(run(() => import('./drift.js')));

  writing(
    command(
      program,
      'format',
      'Lay documents out canonically, and wrap them to document_line_width.',
      'format . --migrate',
    ),
  )
    .argument(...PATH)
    .option('--migrate', "rewrite the 2023 syntax in today's")
    .action(run(() => import('./format.js')));

  const manage = program.command('manage').description('Change a project in place.');
  const assigning = (name: string, description: string, renew: boolean) =>
    writing(command(manage, name, description, `manage ${name} . --dry-run`))
      .argument(...PATH)
      .option('--include-sections', 'give sections UIDs too')
      .action(run(() => import('./assign.js'), renew));
  assigning('auto-uid', 'Add missing UIDs, MIDs and hashes, and replace temporary IDs.', false);
  assigning('auto-assign', 'Do as auto-uid does, and also renew the hashes of drifted requirements.', true);

  writing(
    command(manage, 'new', 'Add a node with the next free UID.', 'manage new . --document-path docs/software.sdoc'),
  )
    .argument(...PATH)
    .option('--document-path <file>', 'the document to add it to')
    .option('--parent-uid-or-mid <id>', 'the document or section to add it to')
    .option('--node-type <type>', 'its type (default: REQUIREMENT)')
    .action(run(() => import('./new-node.js')));

  writing(
    command(
      manage,
      'rename',
      'Change an ID, with every relation, LINK and marker that names it.',
      'manage rename REQ-7 SYS-7',
    ),
  )
    .argument('<old>', 'a UID, a MID or an anchor')
    .argument('<new>', 'what it is to be')
    .argument(...PATH)
    .action(run(() => import('./rename.js')));

  command(program, 'new', 'Start a project in a folder.', 'new pump-controller')
    .argument('<path>', 'the folder, which is made if need be')
    .action(run(() => import('./new.js')));
}

const importing = (subject: Command): Command =>
  writing(subject)
    .argument('<input>', 'a .reqif, .reqifz, .xlsx, .xls or .csv file')
    .argument('<output>', "a project's folder, which is made if need be, or one .sdoc file")
    .option('--folder <folder>', 'where in the project to put the documents')
    .option('--force', 'replace files that exist')
    .addOption(new Option('--merge', "apply a returned file to the project's nodes").conflicts(['force', 'folder']))
    .option('--delete-missing', 'with --merge, delete the nodes that the file lacks')
    .option('--encoding <name>', 'the code page of a CSV file, such as windows-1251')
    .addOption(
      new Option('--reqif-import-markup <markup>', "the documents' markup (default: one that keeps the text)").choices(
        MARKUPS,
      ),
    )
    .option('--reqif-enable-mid', 'give every node its ReqIF identifier as its MID, and set ENABLE_MID')
    .addOption(ignored('--reqif-multiline-is-xhtml'))
    .addOption(ignored('--reqif-profile <profile>'));

function addImporting(program: Command): void {
  const formats = ['reqif', 'reqif-sdoc', 'reqifz-sdoc', 'excel', 'csv'];
  importing(
    command(
      program,
      'convert',
      'Import ReqIF or a spreadsheet, or merge one that has come back.',
      'convert customer.reqifz requirements',
    ),
  )
    .addOption(new Option('--input-format <format>', "the input's format (default: by its name)").choices(formats))
    .action(run(() => import('./convert.js')));

  const older = program.command('import').description("StrictDoc's older spelling of convert.");
  const profiled = (name: string, profile: string, description: string, example: string) =>
    importing(
      command(older, name, description, `import ${name} ${profile} ${example} spec.sdoc`).addArgument(
        new Argument('<profile>', 'as StrictDoc names it').choices([profile]),
      ),
    ).action(run(() => import('./import.js'), name));
  profiled('reqif', 'sdoc', 'Import ReqIF, as convert does.', 'spec.reqif');
  profiled('excel', 'basic', 'Import a spreadsheet, as convert does.', 'spec.xlsx');
}

export function createProgram(): Command {
  const program = new Command('plumbline')
    .description('Keeps requirements, code and tests in line.')
    .version(version())
    .addOption(ignored('--debug'))
    .showHelpAfterError('Add --help to see what it takes.')
    .exitOverride();
  addReading(program);
  addWriting(program);
  addImporting(program);
  command(program, 'version', 'Print the version.', 'version').action(() => void print(version()));
  return program;
}
