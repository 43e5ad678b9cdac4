import { findFault } from '../../dist/workflows/runtime/failures.js';
import {
  askToSignIn,
  enterCode,
  mailedResetToken,
  otherCode,
  seedUser,
  signedInBrowser,
  tally,
  times,
  withCookies,
} from '../support/access.js';
import { findingsOf } from '../support/audit.js';
import { kaitsu } from '../support/command.js';
import {
  completeAccount,
  GET_STARTED,
  mailedCode,
  newCustomer,
  newPerson,
  PASSWORD,
  placeOrder,
  verifyEmail,
  VPN_CART,
} from '../support/customers.js';
import { atTheDesk, editClient, mergeByHand } from '../support/desk.js';
import { ok, settled } from '../support/http.js';
import { seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack();
const NEW_PASSWORD = 'Battery-staple-2';

const logIn = (client, { email }, password = PASSWORD) => client.post('/api/auth/login', { email, password });
const guess = (count, send) => times(count, () => send('Wrong-horse-1'));
const codeOf = async (reply) => (await reply).body.code;
const withEmail = (person, email) => ({ ...person, email, mail: () => stack.sandbox.mail(email) });
const kindsOf = async (person) => (await findingsOf(stack, person)).map(({ kind }) => kind).join();
const refusalOf = (run) =>
  run.then(
    () => 'not refused',
    (error) => findFault(error).detail,
  );

async function command(...args) {
  const run = kaitsu(args, stack.env);
  return { status: await run.ended, output: run.output };
}

async function succeeds(...args) {
  const { status, output } = await command(...args);
  expect(status === 0 || output).toBe(true);
  return output;
}

describe('after staff change the email in WHMCS, with no hook', () => {
  test.concurrent('the old inbox has no way in, and relink gives the account to the new one', async () => {
    const person = await seedUser(stack);
    const moved = withEmail(person, `new-${person.email}`);
    const [device, browser] = [
      await signedInBrowser(person, { rememberDevice: true }),
      withCookies(person.api),
    ];
    const [token, halfway] = [await mailedResetToken(person), await askToSignIn(person, browser)];
    ok(await enterCode(person, browser));
    await editClient(stack, person, { email: moved.email });

    const reset = () => person.api.post('/api/auth/reset-password', { token, password: NEW_PASSWORD });
    expect(await codeOf(reset())).toBe('RESET_LINK_EXPIRED');
    for (const reply of [
      await browser.post('/api/auth/login/verify-otp', halfway),
      await browser.post(`${GET_STARTED}/login`, { password: PASSWORD }),
      await logIn(browser, person),
    ])
      expect(reply.body.code).toBe('ACCOUNT_CONFLICT');
    ok(await person.api.post('/api/auth/request-password-reset', { email: person.email }));
    await until(() =>
      stack.db.auditEvent.count({
        where: {
          id: { startsWith: 'password-reset-' },
          action: 'old-email-refused',
          subject: stack.store.pseudonym(person.email),
        },
      }),
    );
    expect((await person.mail()).filter(({ text }) => text.includes('token='))).toHaveLength(1);
    await until(async () => (await kindsOf(person)) === 'email-changed');

    expect(await succeeds('relink', moved.email.toUpperCase())).toContain(
      `${moved.email} (was ${person.email})`,
    );
    expect([(await device.get('/api/me')).status, (await reset()).status]).toEqual([401, 401]);
    const signedIn = await device.post('/api/auth/login/verify-otp', await askToSignIn(moved, device));
    expect(ok(signedIn).user.id).toBe(person.userId);
    expect(await verifyEmail(person)).toMatchObject({ accountStatus: 'new_customer' });
    await until(async () => (await kindsOf(person)) === '');
  });

  test.concurrent('a link waits while WHMCS is away, and a sign-in with the password does not', async () => {
    const person = await seedUser(stack);
    const token = await mailedResetToken(person);
    await person.fault({ provider: 'whmcs', fault: '5xx-page' });
    const reset = () => person.api.post('/api/auth/reset-password', { token, password: NEW_PASSWORD });
    expect((await reset()).status).toBe(503);
    await signedInBrowser(person);
    await person.clearFaults();
    ok(await reset());
  });
});

describe('relink', () => {
  test.concurrent('follows a merge that `customer` shows', async () => {
    const person = await seedUser(stack);
    const heirId = await mergeByHand(stack, person);
    const service = ok(
      await stack.sandbox.http.post('/sandbox/whmcs/services', { clientid: heirId, sku: VPN_CART.skus[0] }),
    );
    expect(await succeeds('customer', person.email)).toMatch(new RegExp(`Closed\n.*names client ${heirId}`));
    await succeeds('relink', person.email, '--client', String(heirId));
    const { subscriptions } = ok(await (await signedInBrowser(person)).get('/api/subscriptions'));
    expect(subscriptions).toMatchObject([{ id: service.id }]);
  });

  test.concurrent("keeps a line's changes in sight when the Account is merged too", async () => {
    const person = await seedSubscriber(stack);
    await (await person.ask('top-up', { quotaMb: 1024 })).ended();
    const heirId = await mergeByHand(stack, person);
    await succeeds('relink', person.email, '--client', String(heirId));
    const into = await stack.sandbox.create('Account', { LastName: '山田' });
    await stack.store.users.moveToAccount(person.userId, into);
    const { accessToken } = await stack.store.sessions.open(person.userId);
    const portal = person.api.with({ authorization: `Bearer ${accessToken}` });
    expect(ok(await portal.get(`${person.sim}/operations`)).operations).toMatchObject([{ kind: 'top-up' }]);
  });

  test.concurrent("changes nothing when it is pointed at someone else's records", async () => {
    const [person, other] = await times(2, () => seedCustomer(stack));
    const stranger = newPerson(stack);
    stranger.id = ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: stranger.email })).id;
    for (const [changes, reason] of [
      [{ client: other.whmcsClientId }, 'belongs to the login'],
      [{ account: other.sfAccountId }, 'belongs to the login'],
      [{ email: other.email }, 'Change it in WHMCS first'],
      [{ client: stranger.id }, `add --email ${stranger.email}`],
      [{ client: 999_999 }, 'no client 999999'],
      [{ clientId: stranger.id }, 'Could not read'],
      [{ who: '山田花子' }, 'several customers'],
    ])
      expect(
        await refusalOf(atTheDesk(stack, person, 'relinkLogin', { who: person.email, ...changes })),
      ).toContain(reason);
    ok(await person.api.get('/api/me'));
  });
});

describe("a stranger's wrong passwords", () => {
  test.concurrent('lock out the stranger, but no remembered device, session or proved inbox', async () => {
    const person = await seedUser(stack);
    const device = await signedInBrowser(person, { rememberDevice: true });
    await guess(5, (password) => logIn(stack.api, person, password));
    expect(ok(await logIn(device, person)).user.id).toBe(person.userId);
    const browser = withCookies(person.api);
    ok(await enterCode(person, browser));
    ok(await browser.post(`${GET_STARTED}/login`, { password: PASSWORD }));
    ok(
      await device.write('/api/auth/change-password', { currentPassword: PASSWORD, password: NEW_PASSWORD }),
    );
    expect(await codeOf(logIn(stack.api, person, NEW_PASSWORD))).toBe('ACCOUNT_LOCKED');
  });

  test.concurrent('on a remembered device lock that too, until `unlock`', async () => {
    const person = await seedUser(stack);
    const device = await signedInBrowser(person, { rememberDevice: true });
    const replies = await guess(7, (password) => logIn(device, person, password));
    expect(tally(replies.map(({ status }) => status))).toEqual({ 401: 5, 423: 2 });
    const { locks, audit } = JSON.parse(await succeeds('customer', person.email, '--json'));
    expect(locks.map(({ name }) => name)).toEqual(['password', 'password:device']);
    expect(audit.map(({ action }) => action)).toContain('account-locked');
    await succeeds('unlock', 'client', String(person.whmcsClientId));
    ok(await logIn(device, person));
    ok(await logIn(stack.api, person));
  });
});

describe('customer', () => {
  test.concurrent(
    'tells why no code came to an email with no user, and unlock gives its tries back',
    async () => {
      const person = newPerson(stack);
      const verify = async (code) =>
        ok(await person.api.post(`${GET_STARTED}/verify-code`, { email: person.email, code }));
      const code = await mailedCode(person);
      await times(5, () => verify(otherCode(code)));
      await person.fault({ provider: 'mail', fault: 'refuse', times: 1 });
      ok(await person.api.post(`${GET_STARTED}/send-code`, { email: person.email }));
      const run = stack.run(`verification-${stack.store.pseudonym(person.email)}`);
      await until(async () => (await run.details()).includes('MAIL_REFUSED'));

      const report = await succeeds('customer', person.email);
      for (const words of [
        'none  for',
        'relay took a code',
        'No tries were left',
        'MAIL_REFUSED',
        `${stack.env.TEMPORAL_UI_URL}/namespaces/`,
      ])
        expect(report).toContain(words);
      await atTheDesk(stack, person, 'unlockLogin', { who: person.email });
      expect(await verify(await mailedCode(person))).toMatchObject({ verified: true });
    },
  );

  test.concurrent(
    'shows the order, line and invoice, and each of their numbers leads to the person',
    async () => {
      const person = await seedSubscriber(stack);
      ok(await person.api.get(`${person.sim}/usage`));
      const { sfOrderId, run } = await placeOrder(stack, person, VPN_CART);
      await run.untilStage('awaiting-approval');
      const items = [{ description: 'Router rental', amount: 700 }];
      const invoice = ok(
        await stack.sandbox.http.post('/sandbox/whmcs/invoices', { userid: person.whmcsClientId, items }),
      );
      const { accounts, sfOrders } = await person.holdings();

      const report = await succeeds('customer', sfOrders[0].OrderNumber);
      for (const words of [
        person.email,
        person.msisdn,
        'Waiting for staff to approve',
        `order-${sfOrderId}`,
        '¥700  Router rental',
      ])
        expect(report).toContain(words);
      const wide = (text) =>
        text.replace(/[!-~]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0));
      for (const who of [
        wide(person.msisdn),
        accounts[0].Customer_Number__c.toLowerCase(),
        sfOrderId.slice(0, 15),
        `invoice ${invoice.id}`,
        person.userId,
      ])
        expect(await atTheDesk(stack, person, 'unlockLogin', { who })).toBe(person.email);
      expect(await command('customer', "O'Nobody")).toMatchObject({
        status: 1,
        output: expect.stringContaining('No customer'),
      });
    },
  );

  test.concurrent('finds a new phone number, and the runs of an Account that was merged away', async () => {
    const person = await seedCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, person, VPN_CART);
    await run.untilStage('awaiting-approval');
    ok(await settled(() => person.api.patch('/api/me', { phone: '052-765-4321' })));
    const into = await stack.sandbox.create('Account', { LastName: '山田' });
    ok(await stack.sandbox.http.post(`/sandbox/salesforce/Account/${person.sfAccountId}/merge`, { into }));
    await stack.store.users.moveToAccount(person.userId, into);

    const { userId, runs } = JSON.parse(await succeeds('customer', '0527654321', '--json'));
    expect(userId).toBe(person.userId);
    expect(runs.map(({ workflowId }) => workflowId)).toContain(`order-${sfOrderId}`);
  });
});

test.concurrent('close-login erases the person from every table, and they can come back', async () => {
  const person = await newCustomer(stack, { lastName: '小鳥遊' });
  await placeOrder(stack, person, VPN_CART);
  await until(() => stack.db.auditEvent.count({ where: { userId: person.user.id, action: 'signup' } }));
  expect(await succeeds('close-login', '小鳥遊', '花子様')).toContain(person.email);
  expect((await person.api.get('/api/me')).status).toBe(401);

  const tables = await stack.db
    .$queryRaw`SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'audit_copies'`;
  for (const { tablename } of tables) {
    const rows = JSON.stringify(await stack.db.$queryRawUnsafe(`SELECT row::text FROM "${tablename}" row`));
    expect([tablename, rows.includes(person.email), rows.includes('小鳥遊')]).toEqual([
      tablename,
      false,
      false,
    ]);
  }
  expect(await stack.db.auditEvent.count({ where: { userId: person.user.id, action: 'login-closed' } })).toBe(
    1,
  );

  const { sessionToken } = await verifyEmail(person);
  const body = { sessionToken, password: PASSWORD, acceptTerms: true };
  const { user } = ok(await settled(() => stack.api.post(`${GET_STARTED}/migrate-whmcs-account`, body)));
  expect(user.id).not.toBe(person.user.id);
});

test.concurrent('a Closed client can neither migrate nor sign up, and staff are told', async () => {
  const person = newPerson(stack);
  ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: person.email, status: 'Closed' }));
  const { sessionToken } = await verifyEmail(person);
  const body = { sessionToken, password: PASSWORD, acceptTerms: true };
  expect(await codeOf(settled(() => person.api.post(`${GET_STARTED}/migrate-whmcs-account`, body)))).toBe(
    'ACCOUNT_CONFLICT',
  );
  expect(await codeOf(completeAccount(person, sessionToken))).toBe('WRONG_ACCOUNT_STATUS');
  await until(async () => (await person.holdings()).cases[0].Description.includes('is Closed'));
});
