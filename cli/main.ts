#!/usr/bin/env node
import { createRequire } from 'node:module';
import { program } from 'commander';
import { CommandError } from './command-error.ts';

const { version, description } = createRequire(import.meta.url)('#package') as {
  version: string;
  description: string;
};

/**
 * Each command is loaded only when it runs, so that the API and the worker never load the sandbox.
 * Its `run` gets the options, and then the arguments in their order.
 */
function command(
  name: string,
  summary: string,
  load: () => Promise<{ run: (options: object, args: string[]) => Promise<void> }>,
  parent = program,
) {
  return parent
    .command(name)
    .description(summary)
    .action(async function () {
      await (await load()).run(this.opts(), this.args);
    });
}

program.name('kaitsu').description(description).version(version);

command(
  'demo',
  'take customers through a local stack, step by step',
  () => import('./commands/demo.ts'),
).option('--exit', 'stop afterwards, with status 0 only if all went as planned');
command(
  'dev',
  'run everything on loopback, with simulated providers',
  () => import('./commands/dev.ts'),
).option('--services-only', 'leave out the API and the worker');
command('sandbox', 'run only the simulated providers', () => import('./commands/sandbox.ts'));
command('api', 'run one API process', () => import('./commands/api.ts'));
command('worker', 'run one worker process', () => import('./commands/worker.ts'));
command('codec-server', 'decrypt payloads for Temporal Web UI', () => import('./commands/codec-server.ts'));
command(
  'migrate',
  'apply database migrations, search attributes and schedules',
  () => import('./commands/migrate.ts'),
);
command(
  'doctor',
  'check an installation against its providers, writing nothing',
  () => import('./commands/doctor.ts'),
).option('--line <number>', "the phone number of a live line, to check Freebit's replies against");
const WHO = ['<who...>', 'an email, a name, a customer, phone or order number, or a record id'] as const;
command('customer', 'show all that is known of a customer', () => import('./commands/customer.ts'))
  .argument(...WHO)
  .option('--json', 'print it as JSON');
command('relink', 'move a login after a merge or a change by staff', () => import('./commands/relink.ts'))
  .argument(...WHO)
  .option('--client <id>', "the customer's present WHMCS client")
  .option('--account <id>', "the customer's present Salesforce Account")
  .option('--email <new>', 'the email that the WHMCS client now has');
command('unlock', 'lift the locks and limits on an email', () => import('./commands/unlock.ts')).argument(
  ...WHO,
);
command('close-login', 'end a login, and erase it', () => import('./commands/close-login.ts')).argument(
  ...WHO,
);
command('assign-line', 'settle who owns a mobile line', () => import('./commands/assign-line.ts'))
  .argument('<number>', "the line's phone number")
  .argument('<service>', 'the id of the WHMCS service that bills it');
command('findings', 'list the open findings', () => import('./commands/findings.ts')).option(
  '--dismiss <id>',
  'say that a finding is as it should be',
);
command(
  'retry',
  'retry every run that needs an operator for one error code',
  () => import('./commands/retry.ts'),
).argument('<code>', "the runs' ErrorCode, such as WHMCS_MISCONFIGURED");
command(
  'clear',
  'drop everything that is cached, in every process',
  () => import('./commands/cache.ts'),
  program.command('cache').description("manage the cache of the providers' data"),
);
command('import-users', "bring over another portal's logins", () => import('./commands/import-users.ts'))
  .argument('<file>', 'a CSV file of users, or - for standard input')
  .option('--dry-run', 'check every row, and write nothing');
command(
  'mail-templates',
  'write out the built-in mail templates, to be edited',
  () => import('./commands/mail-templates.ts'),
).argument('<dir>', 'the folder that MAIL_TEMPLATE_DIR will name');
command(
  'adopt-id-hash-key',
  'make the database take this ID_HASH_KEY, when its own is lost',
  () => import('./commands/adopt-id-hash-key.ts'),
);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof CommandError ? error.message : error);
  process.exitCode = 1;
}
// A connection that a provider has left hanging must not keep a stopped process alive.
process.exit();
