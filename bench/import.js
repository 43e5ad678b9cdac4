import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import argon2 from 'argon2';
import bcrypt from 'bcrypt';
import { PERSON_RECORD_TYPE_ID } from '../dist/sandbox/salesforce/seed.js';
import { addClient } from '../dist/sandbox/whmcs/clients.js';
import { signedInBrowser } from '../test/support/access.js';
import { kaitsu } from '../test/support/command.js';
import { PASSWORD } from '../test/support/customers.js';
import { until } from '../test/support/until.js';
import { seedEach } from './audit-base.js';
import { memoryOf, report, timed } from './tools.js';

const MANY = Number(process.env.IMPORT_USERS ?? 50_000);
const FEW = MANY / 10;
const HEADER = 'id,email,password_hash,created_at,whmcs_client_id,sf_account_id\n';

const emailOf = (number) => `customer${number}@example.jp`;

/** Gives the providers a client and an Account for each user, and `work` the file of those users. */
async function withUsers(startStack, count, work) {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-import-'));
  const hashes = [
    await argon2.hash(PASSWORD, { memoryCost: 19_456, timeCost: 2 }),
    await bcrypt.hash(PASSWORD, 10),
  ];
  const rows = seedEach(DATA_DIR, count, ({ books, org }, number) => {
    const email = emailOf(number);
    const client = addClient(books, { email, firstname: '花子', lastname: '山田' });
    const fields = { RecordTypeId: PERSON_RECORD_TYPE_ID, LastName: '山田', PersonEmail: email };
    const account = org.create('Account', fields, { isStaff: true });
    return `${randomUUID()},${email},"${hashes[number % 2]}",2021-04-01 09:00:00+09,${client.id},${account.Id}\n`;
  });
  const [file, emptyFile] = [join(DATA_DIR, 'users.csv'), join(DATA_DIR, 'nobody.csv')];
  // An export is in no order that would favour the providers' lists.
  writeFileSync(file, HEADER + rows.sort().join(''));
  writeFileSync(emptyFile, HEADER);

  const stack = await startStack({ DATA_DIR });
  try {
    return await work({ stack, count, file, emptyFile });
  } finally {
    await stack.stop();
    rmSync(DATA_DIR, { recursive: true });
  }
}

async function runImport(stack, file) {
  const run = kaitsu(['import-users', file], stack.env);
  let memory = 0;
  const watch = setInterval(() => (memory = Math.max(memory, memoryOf(run.child))), 100);
  run.child.once('exit', () => clearInterval(watch));
  const ms = await timed(() => run.ended);
  if (run.child.exitCode !== 0) throw new Error(run.output);
  return { ms, memory };
}

async function expectUsers({ db }, count) {
  const audited = db.auditEvent.count({ where: { action: 'user-imported' } });
  const counts = await Promise.all([db.user.count(), db.mapping.count(), audited]);
  if (counts.some((each) => each !== count))
    throw new Error(`There are ${counts.join(', ')} users, mappings and audit rows, not ${count} of each.`);
}

/** The time that the command takes to start is left out, since it would flatter the larger import. */
async function measure({ stack, count, file, emptyFile }) {
  await runImport(stack, emptyFile);
  const idle = await runImport(stack, emptyFile);
  const callsBefore = (await stack.sandbox.calls()).length;
  const { ms, memory } = await runImport(stack, file);
  const calls = (await stack.sandbox.calls()).length - callsBefore;
  await expectUsers(stack, count);
  return { ms: (1000 * (ms - idle.ms)) / count, memory, calls: (1000 * calls) / count };
}

/** Returns how many users were there when the first run was killed. */
async function stopAndResume({ stack, count, file }) {
  await stack.db.$executeRaw`TRUNCATE users, mappings, audit_events`;
  const run = kaitsu(['import-users', file], stack.env);
  await until(async () => (await stack.db.user.count()) >= count / 2, 600_000).finally(() =>
    run.stop('SIGKILL'),
  );
  const stoppedAt = await stack.db.user.count();
  await runImport(stack, file);
  await expectUsers(stack, count);
  for (const email of [emailOf(1), emailOf(2)])
    await signedInBrowser({ email, api: stack.api, mail: () => stack.sandbox.mail(email) });
  return stoppedAt;
}

export async function importUsers(idle, startStack) {
  await idle.stopWorkers();
  const few = await withUsers(startStack, FEW, measure);
  await withUsers(startStack, MANY, async (base) => {
    const lots = await measure(base);
    const sizes = `Importing ${MANY} users, against ${FEW}`;
    report(`${sizes}: time for each thousand`, lots.ms, few.ms, 'ms', { atMost: 1.2 });
    report(`${sizes}: provider calls for each thousand`, lots.calls, few.calls, 'calls', { atMost: 1.2 });
    report(`${sizes}: peak memory`, lots.memory, few.memory, 'MiB', { atMost: 1.3 });
    const stoppedAt = await stopAndResume(base);
    const outcome = `${MANY} users; argon2 and bcrypt sign in`;
    console.log(
      `| The import, killed at ${stoppedAt} users and run again | ${outcome} | | | No duplicate: met |`,
    );
  });
}
