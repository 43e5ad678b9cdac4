import {
  decodedHistories,
  enterCode,
  otherCode,
  seedUser,
  tally,
  times,
  withCookies,
} from './support/access.js';
import {
  completeAccount,
  DETAILS,
  GET_STARTED,
  mailedCode,
  newPerson,
  PASSWORD,
  verifyEmail,
} from './support/customers.js';
import { ok, settled } from './support/http.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

const stack = useStack();

const post = (person, route, body) => settled(() => person.api.post(`${GET_STARTED}/${route}`, body));
const migrate = (person, sessionToken) =>
  post(person, 'migrate-whmcs-account', { sessionToken, password: PASSWORD, acceptTerms: true });
const asGuest = (person, more) =>
  post(person, 'guest-eligibility', { ...DETAILS, email: person.email, ...more });
const addAccount = (email, more) =>
  stack.sandbox.create('Account', { FirstName: '一郎', LastName: '鈴木', PersonEmail: email, ...more });
const addClient = async (email, more) =>
  ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email, ...more }));
const usersOf = ({ email }) => stack.db.user.findMany({ where: { email }, include: { mapping: true } });
const heldOnce = (person, isReady) => until(() => person.holdings().then((held) => isReady(held) && held));
const flagged = (person) => heldOnce(person, ({ accounts }) => accounts[0]?.Portal_Status__c === 'Active');
const casesOf = async (person) => (await heldOnce(person, ({ cases }) => cases.length > 0)).cases;

async function expectOneOfEach(person) {
  const held = await flagged(person);
  expect(held.accounts).toHaveLength(1);
  expect(held.clients).toMatchObject([{ status: 'Active' }]);
  expect(await usersOf(person)).toMatchObject([
    { mapping: { sfAccountId: held.accounts[0].Id, whmcsClientId: held.clients[0].id } },
  ]);
  return held;
}

async function expectSignedIn(person, { user, session }) {
  expect(user).toEqual({
    id: expect.any(String),
    email: person.email,
    firstName: expect.any(String),
    lastName: expect.any(String),
  });
  ok(await person.api.get('/api/orders', { authorization: `Bearer ${session.accessToken}` }));
}

async function strangersNumber() {
  const stranger = newPerson(stack);
  await addAccount(stranger.email);
  return (await stranger.holdings()).accounts[0];
}

describe('each status reaches a signed-in user', () => {
  test('new_customer, with an eligibility Case, and a session that makes one account', async () => {
    const person = newPerson(stack);
    const { accountStatus, sessionToken } = await verifyEmail(person);
    expect(accountStatus).toBe('new_customer');
    expect((await migrate(person, sessionToken)).status).toBe(409);

    const body = { ...DETAILS, sessionToken, password: PASSWORD };
    const first = ok(await post(person, 'signup-with-eligibility', body));
    await expectSignedIn(person, first);
    await expectOneOfEach(person);
    const cases = await casesOf(person);
    expect(cases).toMatchObject([{ Subject: expect.stringContaining('100-0001') }]);

    await until(
      async () => ok(await post(person, 'signup-with-eligibility', body)).eligibilityCaseId === cases[0].Id,
    );
    expect(ok(await completeAccount(person, sessionToken)).user).toEqual(first.user);
    const wrong = await times(6, () =>
      completeAccount(person, sessionToken, { password: 'Another-horse-2' }),
    );
    expect(tally(wrong.map(({ status }) => status))).toEqual({ 401: 5, 423: 1 });
  });

  test('sf_unmapped, leaving out what the prefill holds', async () => {
    const person = newPerson(stack);
    const id = await addAccount(person.email);
    const { accountStatus, sessionToken, prefill } = await verifyEmail(person);
    expect({ accountStatus, prefill }).toEqual({
      accountStatus: 'sf_unmapped',
      prefill: { firstName: '一郎', lastName: '鈴木' },
    });

    const nameless = { firstName: undefined, lastName: undefined };
    const lacking = await completeAccount(person, sessionToken, { ...nameless, phone: undefined });
    expect(lacking.body.fields).toEqual({ phone: 'Is required' });
    await expectSignedIn(person, ok(await completeAccount(person, sessionToken, nameless)));
    expect(await expectOneOfEach(person)).toMatchObject({
      accounts: [{ Id: id }],
      clients: [{ lastname: '鈴木' }],
    });
  });

  test("whmcs_unmapped, whose client names someone else's customer number", async () => {
    const [person, other] = [newPerson(stack), await strangersNumber()];
    await addClient(person.email, { lastname: '髙橋', customfields: { 198: other.Customer_Number__c } });
    const { accountStatus, sessionToken, prefill } = await verifyEmail(person);
    expect([accountStatus, prefill.lastName]).toEqual(['whmcs_unmapped', '髙橋']);
    expect((await completeAccount(person, sessionToken)).status).toBe(409);

    await expectSignedIn(person, ok(await migrate(person, sessionToken)));
    expect((await casesOf(person))[0].Description).toContain(other.Id);
    const { accounts, clients } = await expectOneOfEach(person);
    expect(accounts[0]).toMatchObject({ Portal_Source__c: 'Migrated', LastName: '髙橋' });
    expect(clients[0].customfields[0].value).toBe(other.Customer_Number__c);
  });

  test('portal_exists, by a handoff that a wrong password leaves usable and the right one uses up', async () => {
    const person = await seedUser(stack);
    const browser = withCookies(person.api);
    const logIn = (client, password) => client.post(`${GET_STARTED}/login`, { password });
    const noCookie = await logIn(browser, PASSWORD);

    const verified = await enterCode(person, browser);
    expect(verified.body.accountStatus).toBe('portal_exists');
    expect(verified.headers.get('set-cookie')).toMatch(
      /^gs_verified=.*Max-Age=300; Path=\/api\/auth\/get-started;.*HttpOnly; SameSite=Strict$/,
    );
    expect((await completeAccount(person, verified.body.sessionToken)).status).toBe(409);
    const wrong = await logIn(browser, 'Wrong-horse-1');
    expect([wrong.status, wrong.body]).toEqual([401, noCookie.body]);
    expect(ok(await browser.get(`${GET_STARTED}/check-session`))).toEqual({
      valid: true,
      maskedEmail: `${person.email.slice(0, 2)}****@example.jp`,
    });

    const { workflowId } = await stack.store.loginHandoffs.read(browser.cookies.gs_verified);
    const replies = await times(3, () => logIn(browser.copy(), PASSWORD));
    expect(tally(replies.map(({ status }) => status))).toEqual({ 200: 1, 401: 2 });
    await expectSignedIn(person, replies.find(({ status }) => status === 200).body);
    expect(ok(await browser.get(`${GET_STARTED}/check-session`))).toEqual({ valid: false });
    expect(browser.cookies).toEqual({});
    expect(await stack.run(workflowId).handle.result()).toEqual({ signedIn: true, wrongPasswords: 1 });
    expect(await stack.db.auditEvent.count({ where: { userId: person.userId, action: 'sign-in' } })).toBe(1);
  });
});

describe('a guest', () => {
  test('gets one Account and one unverified Case, and a prefill only for the same email', async () => {
    const [guest, other] = [newPerson(stack), newPerson(stack)];
    const [{ handoffToken }] = (await times(3, () => asGuest(guest))).map(ok);
    expect(await casesOf(guest)).toMatchObject([
      { Subject: expect.stringMatching(/unverified/i), Origin: 'Portal Automation' },
    ]);
    expect(ok(await enterCode(other, undefined, { handoffToken })).prefill).toBeUndefined();

    const { prefill, sessionToken } = ok(await enterCode(guest, undefined, { handoffToken }));
    expect(prefill).toMatchObject({ lastName: DETAILS.lastName, address: DETAILS.address });
    const rest = { sessionToken, password: PASSWORD, phone: DETAILS.phone, acceptTerms: true };
    ok(await post(guest, 'signup-with-eligibility', rest));
    expect((await expectOneOfEach(guest)).cases).toHaveLength(1);
  });

  test('who races a signup makes no second Account', async () => {
    const person = newPerson(stack);
    const { sessionToken } = await verifyEmail(person);
    await person.fault({ provider: 'salesforce', operation: 'create Account', fault: 'slow', delayMs: 1000 });
    (await Promise.all([asGuest(person), completeAccount(person, sessionToken)])).map(ok);
    await casesOf(person);
    await expectOneOfEach(person);
  });

  test("learns nothing of a customer's email, and changes nothing of their Account", async () => {
    const [customer, nobody] = [await seedUser(stack), newPerson(stack)];
    const before = (await customer.holdings()).accounts;
    async function seenBy({ api, email }) {
      const replies = [
        await api.post(`${GET_STARTED}/send-code`, { email }),
        await settled(() =>
          api.post(`${GET_STARTED}/guest-eligibility`, { ...DETAILS, firstName: '偽', email }),
        ),
        await api.post('/api/auth/request-password-reset', { email }),
      ];
      for (let count = 0; count < 6; count++)
        replies.push(await api.post('/api/auth/login', { email, password: 'Wrong-horse-1' }));
      return replies.map(({ status, body, headers }) => ({
        status,
        headers: [...headers.keys()],
        body: { ...body, requestId: undefined, handoffToken: body.handoffToken?.length },
      }));
    }
    expect(await seenBy(customer)).toEqual(await seenBy(nobody));
    await casesOf(customer);
    expect((await customer.holdings()).accounts).toEqual(before);
  });
});

describe('a signup that fails', () => {
  async function refuseUser({ email }) {
    const name = `no_${email.split('@')[0]}`;
    await stack.db.$executeRawUnsafe(`ALTER TABLE users ADD CONSTRAINT ${name} CHECK (email <> '${email}')`);
    return () => stack.db.$executeRawUnsafe(`ALTER TABLE users DROP CONSTRAINT ${name}`);
  }
  const refuse =
    (provider, operation, fault = 'refuse') =>
    async (person) => {
      await person.fault({ provider, operation, fault });
      return person.clearFaults;
    };

  test.concurrent.each([
    ['looking for the Account', refuse('salesforce', 'query Account', '403'), 'TRANSIENT', []],
    // A validation rule is for staff to mend, so the customer is not asked to change anything.
    ['creating the Account', refuse('salesforce', 'create Account'), 'TRANSIENT', []],
    ['creating the client', refuse('whmcs', 'AddClient'), 'PERMANENT', []],
    ['creating the user', refuseUser, 'PERMANENT', ['Inactive']],
  ])(
    'at %s leaves nothing live, and the email can then sign up',
    async (_, spoil, errorCategory, clients) => {
      const person = newPerson(stack);
      const { sessionToken } = await verifyEmail(person);
      const mend = await spoil(person);
      const failing = completeAccount(person, sessionToken);
      if (spoil === refuseUser) {
        // A database fault is retried for ten minutes, so an operator ends it.
        await heldOnce(person, (held) => held.clients.length > 0);
        await stack.run(`signup-${stack.store.pseudonym(person.email)}-g1`).handle.cancel();
      }
      expect((await failing).body).toMatchObject({ success: false, errorCategory });
      expect((await person.holdings()).clients.map(({ status }) => status)).toEqual(clients);
      expect(await usersOf(person)).toEqual([]);

      await mend();
      const again = await verifyEmail(person);
      expect(['new_customer', 'sf_unmapped']).toContain(again.accountStatus);
      ok(await completeAccount(person, again.sessionToken));
      await expectOneOfEach(person);
    },
  );

  test.concurrent('for two Accounts with one email gets 409 and one Case', async () => {
    const person = newPerson(stack);
    const ids = await times(2, () => addAccount(person.email));
    const { sessionToken, prefill } = await verifyEmail(person);
    expect(prefill).toBeUndefined();
    for (const round of [1, 2])
      expect([round, (await completeAccount(person, sessionToken)).body.code]).toEqual([
        round,
        'ACCOUNT_CONFLICT',
      ]);
    expect(await casesOf(person)).toMatchObject([{ Description: expect.stringContaining(ids[1]) }]);
    expect((await person.holdings()).clients).toEqual([]);
  });

  test.concurrent("for another user's client gets 409 and a Case", async () => {
    const [owner, person] = [await seedUser(stack), newPerson(stack)];
    ok(
      await stack.sandbox.http.patch(`/sandbox/whmcs/clients/${owner.whmcsClientId}`, {
        email: person.email,
      }),
    );
    expect((await migrate(person, (await verifyEmail(person)).sessionToken)).body.code).toBe(
      'ACCOUNT_CONFLICT',
    );
    expect(await casesOf(person)).toHaveLength(1);
  });

  test.concurrent("for an unknown customer number gets 422, and someone else's is not linked", async () => {
    const [person, other] = [newPerson(stack), await strangersNumber()];
    const { sessionToken } = await verifyEmail(person);
    expect((await completeAccount(person, sessionToken, { sfNumber: 'SF999999' })).status).toBe(422);
    ok(await completeAccount(person, sessionToken, { sfNumber: other.Customer_Number__c }));
    const { accounts } = await expectOneOfEach(person);
    expect((await casesOf(person))[0].Description).toMatch(new RegExp(`${other.Id}[^]*${accounts[0].Id}`));
  });

  test.concurrent.each(['403', 'html-200', 'stall', 'refuse'])(
    'to look up WHMCS (%s) is TRANSIENT, and the code stays usable',
    async (fault) => {
      const person = newPerson(stack);
      await addClient(person.email);
      const body = { email: person.email, code: await mailedCode(person) };
      await person.fault({ provider: 'whmcs', operation: 'GetClientsDetails', fault });
      expect((await post(person, 'verify-code', body)).body.errorCategory).toBe('TRANSIENT');
      await person.clearFaults();
      expect(ok(await post(person, 'verify-code', body)).accountStatus).toBe('whmcs_unmapped');
    },
  );
});

describe('parallel requests', () => {
  test('twenty signups make one customer, with tokens only for the password that won', async () => {
    const person = newPerson(stack);
    const { sessionToken } = await verifyEmail(person);
    const passwordOf = (index) => `${PASSWORD}-${index}`;
    const send = (index) =>
      person.api.post(`${GET_STARTED}/complete-account`, {
        ...DETAILS,
        sessionToken,
        password: passwordOf(index),
      });
    const replies = await times(20, send);
    await expectOneOfEach(person);

    const [{ passwordHash }] = await usersOf(person);
    let winner = Math.max(
      0,
      replies.findIndex(({ body }) => body.session),
    );
    while (winner < 20 && !(await stack.store.passwords.verify(passwordHash, passwordOf(winner)))) winner++;
    const losers = replies.filter((_, index) => index !== winner);
    expect(losers).toHaveLength(19);
    expect(losers.filter(({ status, headers }) => status < 400 || headers.has('set-cookie'))).toEqual([]);
    // On a busy machine even the winner may have been told to ask again.
    await expectSignedIn(person, ok(replies[winner].status === 503 ? await send(winner) : replies[winner]));
  });

  test('twenty wrong codes get five tries in all, which void the right one, and a new code restores none', async () => {
    const person = newPerson(stack);
    const code = await mailedCode(person);
    const guess = (value) =>
      until(async () => ok(await post(person, 'verify-code', { email: person.email, code: value })));
    const verdicts = await times(20, (index) => guess(otherCode(code, index + 1)));
    expect(tally(verdicts.map(({ attemptsRemaining }) => attemptsRemaining))).toEqual({
      4: 1,
      3: 1,
      2: 1,
      1: 1,
      0: 16,
    });
    for (const right of [code, await mailedCode(person)])
      expect(await guess(right)).toEqual({
        verified: false,
        error: 'otp_max_attempts',
        attemptsRemaining: 0,
      });
  });

  test('an earlier code stays valid, and works for one request only', async () => {
    const person = newPerson(stack);
    const code = await mailedCode(person);
    await mailedCode(person);
    const verdicts = await times(5, async () =>
      ok(await post(person, 'verify-code', { email: person.email, code })),
    );
    expect(verdicts.filter(({ sessionToken }) => sessionToken)).toHaveLength(1);
  });
});

test('with no worker, each request gets a reply, and its repeat the true result, counted and charged once', async () => {
  const api = await stack.startApi({ LIMIT_VERIFY_CODE: '1', LIMIT_SIGNUPS: '1' });
  const [signer, guesser, user] = [newPerson(stack), newPerson(stack), await seedUser(stack)];
  const browser = withCookies(user.api);
  const [{ sessionToken }, code] = await Promise.all([
    verifyEmail(signer),
    mailedCode(guesser),
    enterCode(user, browser),
  ]);
  const cookie = `gs_verified=${browser.cookies.gs_verified}`;
  const requests = [
    () => api.post(`${GET_STARTED}/complete-account`, { ...DETAILS, sessionToken, password: PASSWORD }),
    () => api.post(`${GET_STARTED}/verify-code`, { email: guesser.email, code: otherCode(code) }),
    () => api.post(`${GET_STARTED}/login`, { password: PASSWORD }, { cookie }),
  ];

  await stack.worker.stop('SIGKILL');
  for (const { status, body, headers } of await Promise.all(requests.map((send) => send()))) {
    expect([status, body.code, body.errorCategory]).toEqual([503, 'STILL_PROCESSING', 'RETRIABLE']);
    expect(headers.has('retry-after')).toBe(true);
  }

  await stack.startWorker();
  const [signedUp, verdict, loggedIn] = (await Promise.all(requests.map(settled))).map(ok);
  await expectSignedIn(signer, signedUp);
  await expectOneOfEach(signer);
  expect(verdict).toEqual({ verified: false, error: 'otp_invalid', attemptsRemaining: 4 });
  await expectSignedIn(user, loggedIn);

  const [history, logs] = [await decodedHistories(stack), stack.logs()];
  expect(history).toContain(DETAILS.address.address1);
  for (const secret of [
    PASSWORD,
    '$argon2',
    `"${code}"`,
    sessionToken,
    browser.cookies.gs_verified,
    loggedIn.session.accessToken,
  ])
    expect([secret, history.includes(secret), logs.includes(secret)]).toEqual([secret, false, false]);
}, 150_000);
