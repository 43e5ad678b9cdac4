import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { runAudit } from '../support/audit.js';
import { esimCart, VPN_CART } from '../support/customers.js';
import { atTheDesk } from '../support/desk.js';
import { ok, settled } from '../support/http.js';
import {
  CARD,
  commentsOf,
  fileOf,
  filesOf,
  idRunOf,
  postForm,
  upload,
  uploadsOf,
  withCase,
} from '../support/id-check.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ ID_CHECK_FOR: 'sim', SF_LAST_SIGN_IN: 'true' });

const MB = 1024 * 1024;
const answer = ({ status, body }) => [status, body.code];
const salesforce = (operation, fault, more) => ({ provider: 'salesforce', operation, fault, ...more });
const accountOf = async (person) => (await person.holdings()).accounts[0];

describe('the ID check', () => {
  const standing = async ({ api }) => ok(await api.get(CARD));
  const decide = ({ sfAccountId }, Id_Verification_Status__c, Id_Rejection_Reason__c) =>
    stack.sandbox.edit('Account', sfAccountId, { Id_Verification_Status__c, Id_Rejection_Reason__c });

  async function submit(person, file) {
    expect(await upload(person, file)).toMatchObject({ status: 202, body: { status: 'pending' } });
    return idRunOf(stack, person).untilClosed();
  }

  /** Leaves the run at a step that Salesforce refuses, which waits for an operator. */
  async function stuckAt(operation, fault = 'refuse') {
    const person = Object.assign(await seedCustomer(stack), { file: fileOf() });
    await person.fault(salesforce(operation, fault));
    ok(await upload(person, person.file));
    person.run = idRunOf(stack, person);
    await person.run.untilStage('needs-operator');
    return person;
  }

  test.concurrent('a SIM can be ordered only once staff have verified a document', async () => {
    const person = await seedCustomer(stack);
    const send = (path, cart = esimCart(person)) => settled(() => person.api.post(path, cart));
    const rename = (lastName) => settled(() => person.api.patch('/api/me', { lastName, language: 'ja' }));
    expect(await standing(person)).toEqual({ status: 'not_submitted' });
    expect((await send('/api/orders/preview', VPN_CART)).status).toBe(200);

    const file = fileOf('jpg');
    await submit(person, file);
    expect(await standing(person)).toEqual({ status: 'pending' });
    const [stored] = await filesOf(stack, person);
    expect(stored).toMatchObject({ VersionData: file.toString('base64'), FileExtension: 'jpg' });
    expect((await person.holdings()).cases).toMatchObject([
      { Origin: 'Portal Automation', Description: expect.stringContaining(stored.Title) },
    ]);
    expect(await uploadsOf(stack, person)).toEqual([]);
    expect(answer(await upload(person))).toEqual([409, 'ID_ALREADY_SUBMITTED']);
    for (const path of ['/api/orders', '/api/orders/preview'])
      expect(answer(await send(path))).toEqual([409, 'ID_NOT_VERIFIED']);
    expect(answer(await rename('佐藤'))).toEqual([409, 'NAME_LOCKED']);
    expect((await rename('山田')).status).toBe(200);

    await decide(person, 'Rejected', '写真が不鮮明です');
    expect(await standing(person)).toEqual({ status: 'rejected', reason: '写真が不鮮明です' });
    expect((await rename('佐藤')).status).toBe(200);
    await submit(person, file);
    expect(await filesOf(stack, person)).toHaveLength(2);
    expect(await accountOf(person)).toMatchObject({
      Id_Verification_Status__c: 'Submitted',
      Id_Rejection_Reason__c: null,
    });

    await decide(person, 'Verified');
    expect(await standing(person)).toEqual({ status: 'verified' });
    expect(answer(await upload(person))).toEqual([409, 'ID_ALREADY_SUBMITTED']);
    expect(answer(await rename('鈴木'))).toEqual([409, 'NAME_LOCKED']);
    expect((await send('/api/orders')).status).toBe(201);
    const audited = { userId: person.userId, action: 'id-submitted' };
    expect(await stack.db.auditEvent.count({ where: audited })).toBe(2);
  });

  test.concurrent(
    'what is not one file of a supported kind and size is refused, and costs no try',
    async () => {
      const person = await seedCustomer(stack);
      const multipart = { 'content-type': 'multipart/form-data; boundary=x' };
      const cutOff = '--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n%PDF-';
      const INVALID = [400, 'VALIDATION_FAILED'];
      for (const [send, expected] of [
        [() => upload(person, Buffer.from('GIF89a')), [422, 'UNSUPPORTED_FILE']],
        [() => upload(person, Buffer.alloc(0)), [422, 'UNSUPPORTED_FILE']],
        [() => upload(person, fileOf('pdf', 5 * MB + 1)), [413, 'FILE_TOO_LARGE']],
        [() => upload(person, fileOf('pdf', 8 * MB)), [413, 'FILE_TOO_LARGE']],
        [() => postForm(person), INVALID],
        [() => postForm(person, ['photo', fileOf()]), INVALID],
        [() => postForm(person, ['file', fileOf()], ['file', fileOf()]), INVALID],
        [() => person.api.post(CARD, { file: 'card.png' }), INVALID],
        [() => person.api.post(CARD, cutOff, multipart), INVALID],
        [() => person.api.post(CARD, '', multipart), INVALID],
        [() => person.api.post(CARD, cutOff, { 'content-type': 'multipart/form-data' }), INVALID],
        [() => upload({ api: stack.api }), [401, 'UNAUTHENTICATED']],
      ])
        expect([String(send), answer(await send())]).toEqual([String(send), expected]);

      for (let tries = 0; tries < 5; tries++) {
        await submit(person);
        await decide(person, 'Rejected');
      }
      expect(answer(await upload(person))).toEqual([429, 'RATE_LIMITED']);
    },
  );

  test.concurrent('a file of exactly 5 MB arrives whole', async () => {
    const person = await seedCustomer(stack);
    await submit(person, fileOf('pdf', 5 * MB));
    expect((await filesOf(stack, person)).map(({ ContentSize }) => ContentSize)).toEqual([5 * MB]);
  });

  test.concurrent(
    'an upload of no stated length is refused at its limit, and not read to its end',
    async () => {
      const { accessToken } = await stack.store.sessions.open((await seedCustomer(stack)).userId);
      const { hostname, port } = new URL(stack.api.url);
      const socket = connect(port, hostname).on('error', () => undefined);
      const [reply, closed] = [once(socket, 'data'), new Promise((resolve) => socket.on('close', resolve))];
      const write = (data) => Promise.race([new Promise((resolve) => socket.write(data, resolve)), closed]);
      const chunk = (text) => write(`${text.length.toString(16)}\r\n${text}\r\n`);
      await write(
        `POST ${CARD} HTTP/1.1\r\nHost: ${hostname}\r\nAuthorization: Bearer ${accessToken}\r\n` +
          'Content-Type: multipart/form-data; boundary=x\r\nTransfer-Encoding: chunked\r\n\r\n',
      );
      await chunk('--x\r\nContent-Disposition: form-data; name="file"; filename="a.pdf"\r\n\r\n%PDF-');

      let sent = 0;
      for (; sent < 100 && !socket.destroyed; sent++) await chunk('a'.repeat(MB));
      socket.destroy();

      expect(String(await reply)).toMatch(/^HTTP\/1.1 413/);
      expect(sent).toBeLessThan(100);
    },
  );

  test.concurrent('of uploads that race one is taken, and lost replies make no second record', async () => {
    const person = await seedCustomer(stack);
    for (const operation of ['create ContentVersion', 'update Account', 'create Case'])
      await person.fault(salesforce(operation, 'drop-reply', { times: 1 }));

    const replies = await Promise.all(Array.from({ length: 7 }, () => upload(person)));
    await idRunOf(stack, person).untilClosed();

    expect(replies.map(({ status }) => status).sort()).toEqual([202, ...Array(6).fill(409)]);
    expect(await filesOf(stack, person)).toHaveLength(1);
    expect((await person.holdings()).cases).toHaveLength(1);
    expect(await uploadsOf(stack, person)).toEqual([]);
  });

  test.concurrent(
    'a waiting file is sealed, in no failure or log, and gone when its run is cancelled',
    async () => {
      const person = await stuckAt('create ContentVersion', 'echo');
      const [{ sealed }] = await uploadsOf(stack, person);
      expect(Buffer.from(sealed).includes(person.file.subarray(0, 16))).toBe(false);
      expect(await standing(person)).toEqual({ status: 'pending' });
      const details = await person.run.details();
      expect(details).toContain('VersionData');
      expect(details + stack.logs()).not.toContain(person.file.toString('base64').slice(0, 10));

      await person.run.handle.cancel();
      await person.run.untilClosed();
      expect([await uploadsOf(stack, person), await standing(person)]).toEqual([
        [],
        { status: 'not_submitted' },
      ]);
    },
  );

  test.concurrent('closing the login erases a waiting file, which then reaches nobody', async () => {
    const person = await stuckAt('create ContentVersion');
    await atTheDesk(stack, person, 'closeLogin', { who: person.email });
    expect(await uploadsOf(stack, person)).toEqual([]);

    await person.clearFaults();
    await person.run.signal('retry');
    expect(await person.run.untilClosed()).toMatchObject({ status: 'FAILED' });
    expect(await filesOf(stack, person)).toEqual([]);
  });

  test.concurrent.each(['update Account', 'create Case'])(
    'a run that is terminated at %s is finished by the next upload',
    async (operation) => {
      const person = await stuckAt(operation);
      await person.run.handle.terminate();
      await person.clearFaults();

      await upload(person, person.file);

      expect(await person.run.untilClosed()).toMatchObject({ status: 'COMPLETED' });
      expect(await filesOf(stack, person)).toHaveLength(1);
      expect((await person.holdings()).cases).toHaveLength(1);
    },
  );

  test('the audit deletes the file of a terminated run, and not that of a waiting one', async () => {
    const people = await Promise.all([stuckAt('create ContentVersion'), stuckAt('create ContentVersion')]);
    await people[0].run.handle.terminate();
    const where = { userId: { in: people.map(({ userId }) => userId) } };
    await stack.db.idUpload.updateMany({ where, data: { createdAt: new Date(0) } });

    await runAudit(stack);

    const left = await stack.db.idUpload.findMany({ where });
    expect(left.map(({ userId }) => userId)).toEqual([people[1].userId]);
  });

  test('without the setting there are no routes, and a Submitted Account stops nothing', async () => {
    const person = await seedCustomer(stack);
    await decide(person, 'Submitted');
    const plain = await stack.startApi({ ID_CHECK_FOR: '' });
    const api = plain.with({
      authorization: `Bearer ${(await stack.store.sessions.open(person.userId)).accessToken}`,
    });

    expect([answer(await api.get(CARD)), answer(await upload({ api }))]).toEqual(
      Array(2).fill([404, 'NOT_FOUND']),
    );
    ok(await api.post('/api/orders/preview', esimCart(person)));
    ok(await settled(() => api.patch('/api/me', { lastName: '佐藤' })));
    await plain.stop();
  });
});

describe('replies to a Case', () => {
  const asker = async () => withCase(stack, await seedCustomer(stack));
  const reply = ({ api, caseId }, body, headers = { 'idempotency-key': randomUUID() }) =>
    settled(() => api.post(`/api/support/cases/${caseId}/comments`, { body }, headers));
  const messages = ({ api, caseId }) => api.get(`/api/support/cases/${caseId}/messages`);
  const comment = ({ caseId }, CommentBody, IsPublished) =>
    stack.sandbox.create('CaseComment', { ParentId: caseId, CommentBody, IsPublished });

  test.concurrent(
    'the customer sees the published comments, in order, and never an internal one',
    async () => {
      const person = await asker();
      await comment(person, 'A difficult customer.', false);
      const first = await comment(person, 'ルーターを再起動してください。', true);
      const sent = await reply(person, "It's <b>still</b> slow.\n遅いです。");

      expect(sent.status).toBe(201);
      const createdAt = expect.stringMatching(/Z$/);
      expect(ok(await messages(person)).messages).toEqual([
        { id: first, from: 'staff', body: 'ルーターを再起動してください。', createdAt },
        { id: sent.body.id, from: 'customer', body: "It's <b>still</b> slow.\n遅いです。", createdAt },
      ]);
    },
  );

  test.concurrent('a body is limited by its bytes, before Salesforce sees it', async () => {
    const person = await asker();
    const long = 'あ'.repeat(1334);
    await expect(comment(person, long, true)).rejects.toThrow('STRING_TOO_LONG');

    expect(answer(await reply(person, long))).toEqual([400, 'VALIDATION_FAILED']);
    expect(await person.calls()).toEqual([]);
    expect((await reply(person, `${'あ'.repeat(1333)}a`)).status).toBe(201);
  });

  test.concurrent("a closed Case takes no reply, and another's or staff's own is not found", async () => {
    const [person, stranger] = await Promise.all([asker(), seedCustomer(stack)]);
    const internal = { AccountId: person.sfAccountId, Origin: 'Portal Automation' };
    for (const other of [
      { ...person, api: stranger.api },
      { ...person, caseId: await stack.sandbox.create('Case', internal) },
    ])
      expect([(await messages(other)).status, (await reply(other, 'Hello')).status]).toEqual([404, 404]);

    await stack.sandbox.edit('Case', person.caseId, { Status: 'Closed' });
    expect(answer(await reply(person, 'Hello'))).toEqual([409, 'CASE_CLOSED']);
    expect(await commentsOf(stack, person)).toEqual([]);
  });

  test.concurrent.each(['drop-reply', '5xx-page'])(
    "after %s, a reply is not taken for an earlier one, or for staff's, with the same text",
    async (fault) => {
      const person = await asker();
      const first = ok(await reply(person, 'OK'));
      const byStaff = await comment(person, 'OK', true);
      await person.fault(salesforce('create CaseComment', fault, { times: 1 }));

      const second = ok(await reply(person, 'OK', {}));

      expect(ok(await reply(person, 'OK', {}))).toEqual(second);
      expect((await commentsOf(stack, person)).map(({ Id }) => Id)).toEqual([first.id, byStaff, second.id]);
    },
  );
});

test('the hourly run copies only new sign-ins, 200 a call, past an Account that is gone', async () => {
  const lastLoginAt = new Date('2027-01-31T09:00:00Z');
  const accounts = [];
  for (let index = 0; index < 203; index++) accounts.push(await stack.sandbox.create('Account', {}));
  const ids = accounts.map(() => randomUUID());
  const person = { passwordHash: '', firstName: '花子', lastName: '山田', lastLoginAt };
  await stack.db.user.createMany({
    data: ids.map((id) => ({ ...person, id, email: `${id}@example.jp`, credentialId: id, createdBy: id })),
  });
  await stack.db.mapping.createMany({
    data: ids.map((userId, index) => ({
      userId,
      whmcsClientId: 900_000 + index,
      sfAccountId: accounts[index],
    })),
  });
  const [deleted, merged, ...others] = accounts;
  const into = await stack.sandbox.create('Account', {});
  ok(await stack.sandbox.http.delete(`/sandbox/salesforce/Account/${deleted}`));
  ok(await stack.sandbox.http.post(`/sandbox/salesforce/Account/${merged}/merge`, { into }));

  async function callsOfARun() {
    const requestId = randomUUID();
    await atTheDesk(stack, { requestId }, 'copySignIns');
    return (await stack.sandbox.calls(requestId)).filter(({ writes }) => writes).length;
  }
  const signInsOf = async (wanted) =>
    (await stack.sandbox.state()).salesforce.Account.filter(({ Id }) => wanted.includes(Id)).map((account) =>
      Date.parse(account.Portal_Last_SignIn__c),
    );

  // Two, and again for each that a busy machine lets time out.
  expect(await callsOfARun()).toBeLessThan(10);
  await callsOfARun();
  expect(await signInsOf([...others, into])).toEqual(Array(202).fill(lastLoginAt.getTime()));
  expect(await callsOfARun()).toBe(0);

  const later = new Date('2027-02-01T09:00:00Z');
  await stack.db.user.update({ where: { id: ids[2] }, data: { lastLoginAt: later } });
  await stack.temporal.schedule.getHandle('last-sign-in').trigger();
  await until(async () => (await signInsOf([others[0]]))[0] === later.getTime());
});
