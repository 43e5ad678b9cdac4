import { randomUUID } from 'node:crypto';
import argon2 from 'argon2';
import bcrypt from 'bcrypt';
import { mailedResetToken, signedInBrowser } from '../support/access.js';
import { findingsOf, runAudit } from '../support/audit.js';
import { kaitsu } from '../support/command.js';
import { newPerson, PASSWORD } from '../support/customers.js';
import { atTheDesk, editClient } from '../support/desk.js';
import { ok } from '../support/http.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack();
const HEADER = 'id,email,password_hash,created_at,last_login_at,whmcs_client_id,sf_account_id';
const NEW_PASSWORD = 'Battery-staple-2';
const CHEAP = { memoryCost: 1024, timeCost: 2, parallelism: 1 };

/** Someone whom the providers know, and Kaitsu does not. */
async function oldCustomer(hash = '') {
  const person = newPerson(stack);
  const { email } = person;
  const client = { email, firstname: '花子', lastname: "O'Hara" };
  const whmcsClientId = Number(ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', client)).id);
  const sfAccountId = await stack.sandbox.create('Account', { LastName: '山田', PersonEmail: email });
  return { ...person, id: randomUUID(), hash: await hash, whmcsClientId, sfAccountId };
}

const rowOf = ({ id, email, hash, whmcsClientId, sfAccountId }) =>
  `${id},${email},"${hash}",2021-04-01 09:00:00+09,2024-01-31 00:30:00,${whmcsClientId},${sfAccountId}\n`;
const fileOf = (people) => `${HEADER}\n${people.map(rowOf).join('')}`;

async function importUsers(people, ...flags) {
  const run = kaitsu(['import-users', '-', ...flags], stack.env);
  run.child.stdin.end(fileOf(people));
  const status = await run.ended;
  for (const { hash } of people.filter((each) => each.hash))
    expect(run.output).not.toContain(hash.slice(-20));
  return { status, output: run.output, skips: run.output.match(/^Line .*/gm) ?? [] };
}

const userOf = ({ id }) => stack.db.user.findUnique({ where: { id }, include: { mapping: true } });
const logIn = ({ api, email }, password) => api.post('/api/auth/login', { email, password });

test('each kind of hash signs in and is renewed, ending no session or link', async () => {
  const ofBcrypt = (await bcrypt.hash(PASSWORD, 4)).slice(3);
  const hashes = [
    ...['$2a', '$2b', '$2y'].map((version) => version + ofBcrypt),
    argon2.hash(PASSWORD, CHEAP),
    argon2.hash(PASSWORD, { ...CHEAP, type: argon2.argon2i }),
  ];
  const people = await Promise.all(hashes.map(oldCustomer));
  const withoutHash = await oldCustomer();
  expect(await importUsers([...people, withoutHash])).toMatchObject({ status: 0 });
  expect(await withoutHash.mail()).toEqual([]);

  const [first] = people;
  const { accessToken } = await stack.store.sessions.open(first.id);
  const earlierSession = () => first.api.get('/api/me', { authorization: `Bearer ${accessToken}` });
  const token = await mailedResetToken(first);
  expect((await logIn(first, NEW_PASSWORD)).body.code).toBe('INVALID_CREDENTIALS');
  expect((await userOf(first)).passwordHash).toBe(first.hash);
  for (const person of people) {
    ok(await (await signedInBrowser(person)).get('/api/me'));
    expect((await userOf(person)).passwordHash).toMatch(/^\$argon2id\$v=19\$m=65536,/);
  }
  ok(await logIn(first, PASSWORD));
  ok(await earlierSession());
  ok(await first.api.post('/api/auth/reset-password', { token, password: NEW_PASSWORD }));
  expect((await earlierSession()).status).toBe(401);

  expect((await logIn(withoutHash, PASSWORD)).body.code).toBe('INVALID_CREDENTIALS');
  const reset = { token: await mailedResetToken(withoutHash), password: NEW_PASSWORD };
  ok(await withoutHash.api.post('/api/auth/reset-password', reset));
  ok(await logIn(withoutHash, NEW_PASSWORD));
}, 120_000);

test('a dry run says what a run does, a repeat changes nobody, and the audit finds nothing', async () => {
  const hash = await bcrypt.hash(PASSWORD, 4);
  const [plain, closed, merged, survivor, spare] = await Promise.all(Array(5).fill(hash).map(oldCustomer));
  await editClient(stack, closed, { status: 'Closed' });
  const merge = `/sandbox/salesforce/Account/${merged.sfAccountId}/merge`;
  ok(await stack.sandbox.http.post(merge, { into: survivor.sfAccountId }));
  const people = [
    ...[plain, closed, merged, plain, survivor],
    { ...spare, whmcsClientId: 999_999 },
    { ...spare, sfAccountId: '001Kt00000zzzzz' },
    { ...spare, email: `old-${spare.email}` },
  ];

  const dry = await importUsers(people, '--dry-run');
  expect(dry.output).toContain('3 imported, 1 already there, 4 skipped');
  expect(dry.skips).toEqual([
    `Line 6: The user of line 4 already has the Account ${survivor.sfAccountId}.`,
    'Line 7: WHMCS has no client 999999.',
    expect.stringContaining('Line 8: Salesforce has no Account'),
    expect.stringContaining(`Line 9: WHMCS client ${spare.whmcsClientId} has the email`),
  ]);
  expect(await userOf(plain)).toBeNull();

  expect(await importUsers(people)).toMatchObject({ status: 1, skips: dry.skips });
  const user = await userOf(plain);
  expect(user).toMatchObject({
    firstName: '花子',
    lastName: "O'Hara",
    createdAt: new Date('2021-04-01T00:00:00Z'),
    lastLoginAt: new Date('2024-01-31T00:30:00Z'),
  });
  expect((await userOf(merged)).mapping.sfAccountId).toBe(survivor.sfAccountId);
  await runAudit(stack);
  for (const person of [plain, closed, merged]) expect(await findingsOf(stack, person)).toEqual([]);
  await stack.db.idHashKey.deleteMany();
  expect(await stack.store.idHashKey.claim()).toBe(true);

  await atTheDesk(stack, closed, 'closeLogin', { who: closed.email });
  const repeat = await importUsers([{ ...plain, hash: '' }, closed, merged]);
  expect(repeat.output).toContain('0 imported, 2 already there, 1 skipped');
  expect(repeat.skips).toEqual([expect.stringContaining('Line 3: Staff have closed this login')]);
  expect(await userOf(plain)).toEqual(user);
  expect(await stack.db.auditEvent.count({ where: { userId: plain.id, action: 'user-imported' } })).toBe(1);
}, 120_000);

test('killed halfway and run again, it finishes with no duplicate, though WHMCS refuses its list', async () => {
  const [early, late] = await Promise.all([oldCustomer(), oldCustomer()]);
  const start = Array(900).fill(early);
  const run = kaitsu(['import-users', '-'], stack.env);
  run.child.stdin.on('error', () => undefined).write(fileOf(start));
  await until(() => userOf(early), 60_000).finally(() => run.stop('SIGKILL'));

  const message = 'Invalid Permissions: API action "getclients" is not allowed';
  await stack.sandbox.fault({ provider: 'whmcs', operation: 'GetClients', fault: 'refuse', message });
  const again = await importUsers([...start, late]).finally(() => stack.sandbox.clearFaults());
  expect(again.output).toContain('WHMCS refused GetClients');
  expect(again.output).toContain('1 imported, 900 already there, 0 skipped');
  expect(await stack.db.user.count({ where: { email: { in: [early.email, late.email] } } })).toBe(2);
}, 120_000);
