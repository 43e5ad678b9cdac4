import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import { mailedResetToken, otherCode, signedInBrowser, tally, times } from '../support/access.js';
import { findingsOf, runAudit } from '../support/audit.js';
import {
  completeAccount,
  GET_STARTED,
  newPerson,
  PASSWORD,
  placeOrder,
  sendApproval,
  verifyEmail,
  VPN_CART,
} from '../support/customers.js';
import { ok, settled } from '../support/http.js';
import { seedSubscriber } from '../support/lines.js';
import {
  askToMove,
  codeToMove,
  confirmMove,
  emailsOf,
  everywhere,
  recordsOf,
  seedMover,
} from '../support/profile.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack();

const OSAKA = { address1: '梅田1-1', city: '大阪市', state: '大阪府', postcode: '530-0001' };
const [REQUESTS, COSTLY] = [30, 10];

let tuned;
beforeAll(async () => {
  tuned = await stack.startApi({
    SF_SYNC_PROFILE: 'true',
    WHMCS_CUSTOMER_NUMBER_TRUSTED: 'true',
    SF_EVENTS_ENABLED: 'false',
    LIMIT_USER_REQUESTS: String(REQUESTS),
    LIMIT_USER_COSTLY: String(COSTLY),
  });
}, 120_000);

/** The person, on the API that has the optional settings on and the limits low. */
async function onTuned(person) {
  const session = person.userId && (await stack.store.sessions.open(person.userId));
  const headers = session && { authorization: `Bearer ${session.accessToken}` };
  return { ...person, api: tuned.with({ 'x-request-id': person.requestId, ...headers }) };
}

const patch = ({ api }, body, path = '/api/me') => settled(() => api.patch(path, body));
const move = async (person) => confirmMove(person, await codeToMove(person));
const signUp = async (person) => completeAccount(person, (await verifyEmail(person)).sessionToken);
const addClient = async (values) => ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', values));
const actionsOf = async (where) =>
  tally((await stack.db.auditEvent.findMany({ where })).map(({ action }) => action));
const accountWith = async (id) =>
  (await stack.sandbox.state()).salesforce.Account.find(({ Id }) => Id === id);

describe('a change of profile', () => {
  test.concurrent('reaches WHMCS and the portal, and leaves the Account alone', async () => {
    const person = await seedMover(stack);
    expect(ok(await person.api.get('/api/me'))).toMatchObject({ language: 'en', marketingConsent: false });
    const changes = { lastName: '佐藤', company: '佐藤商店', language: 'ja', marketingConsent: true };
    const reply = ok(await patch(person, { ...changes, phone: '０８０－１１１１－２２２２' }));
    expect(reply).toMatchObject({ ...changes, firstName: '花子', phone: '+818011112222' });
    expect(await recordsOf(stack, person)).toMatchObject({
      client: { lastname: '佐藤', companyname: '佐藤商店', phonenumber: '+81.8011112222' },
      account: { LastName: '山田' },
    });

    expect(ok(await patch(person, { company: '' }))).toEqual({ ...reply, company: undefined });
    for (const body of [{}, { email: person.next.email }, { lastName: ' ' }, { language: 'fr' }])
      expect([body, (await patch(person, body)).body.code]).toEqual([body, 'VALIDATION_FAILED']);
    expect(await actionsOf({ userId: person.userId })).toEqual({ 'profile-changed': 2 });
  });

  test.concurrent('that WHMCS refuses changes nothing', async () => {
    const person = await seedCustomer(stack);
    await person.fault({ provider: 'whmcs', operation: 'UpdateClient', fault: 'refuse' });
    expect((await patch(person, { lastName: '佐藤', language: 'ja' })).body.code).toBe('WHMCS_REFUSED');
    expect(ok(await person.api.get('/api/me'))).toMatchObject({ lastName: '山田', language: 'en' });
  });

  test.concurrent('reaches the Account under SF_SYNC_PROFILE, whose outage holds up no reply', async () => {
    const person = await onTuned(await seedCustomer(stack));
    await person.fault({ provider: 'salesforce', operation: 'update Account', fault: '5xx-page' });
    for (const lastName of ['佐藤', '鈴木']) ok(await patch(person, { lastName }));
    await person.clearFaults();
    ok(await patch(person, OSAKA, '/api/me/address'));
    await until(
      async () =>
        expect(await accountWith(person.sfAccountId)).toMatchObject({
          LastName: '鈴木',
          BillingPostalCode: '530-0001',
        }) ?? true,
    );
    expect(await actionsOf({ userId: person.userId })).toMatchObject({ 'address-changed': 1 });
  });
});

describe('a change of email', () => {
  test.concurrent('moves every record, ends all other ways in, and tells the old address', async () => {
    const person = await seedMover(stack);
    const stranger = { ...person, api: person.anonymous };
    const browser = await signedInBrowser(stranger, { rememberDevice: true });
    const token = await mailedResetToken(stranger);
    expect((await askToMove(person, 'Wrong-horse-1')).status).toBe(401);
    const code = await codeToMove(person);
    expect((await confirmMove(person, otherCode(code))).body.code).toBe('OTP_INVALID');

    const { email } = person.next;
    expect(ok(await confirmMove(person, code))).toEqual({ email });
    expect(await emailsOf(stack, person)).toEqual(everywhere(email));
    expect(ok(await person.api.get('/api/me'))).toMatchObject({ email, lastLoginAt: expect.any(String) });
    expect((await confirmMove(person, code)).body.code).toBe('OTP_EXPIRED');
    expect((await browser.get('/api/me')).status).toBe(401);
    expect(ok(await browser.post('/api/auth/login', { email, password: PASSWORD })).requiresOtp).toBe(true);
    expect((await browser.post('/api/auth/reset-password', { token, password: PASSWORD })).status).toBe(401);
    await until(async () =>
      (await person.mail()).some(({ subject }) => /email address was changed/.test(subject)),
    );
    expect(await actionsOf({ userId: person.userId })).toMatchObject({
      'email-changed': 1,
      'sign-in-failed': 1,
    });
  });

  test.concurrent('does not overwrite an email that staff have set', async () => {
    const person = await seedMover(stack);
    const code = await codeToMove(person);
    const email = `rescued-${person.email}`;
    ok(await stack.sandbox.http.patch(`/sandbox/whmcs/clients/${person.whmcsClientId}`, { email }));
    expect((await confirmMove(person, code)).body.code).toBe('ACCOUNT_CONFLICT');
    const { clients } = (await stack.sandbox.state()).whmcs;
    expect(clients.find(({ id }) => id === person.whmcsClientId).email).toBe(email);
  });

  test.concurrent('takes no code that went to another address', async () => {
    const person = await seedMover(stack);
    const code = await codeToMove(person);
    await codeToMove({ ...person, next: newPerson(stack) });
    expect((await confirmMove(person, code)).body.code).toBe('OTP_INVALID');
  });

  test.concurrent.each([
    ['user', () => seedCustomer(stack)],
    ['WHMCS client', (next) => addClient({ email: next.email }).then(() => next)],
    [
      'Account',
      (next) =>
        stack.sandbox.create('Account', { LastName: '別人', PersonEmail: next.email }).then(() => next),
    ],
    [
      'WHMCS user',
      async (next) => {
        const { id } = await addClient({ email: next.email });
        ok(await stack.sandbox.http.patch(`/sandbox/whmcs/clients/${id}`, { email: `x${next.email}` }));
        return next;
      },
    ],
  ])("to another %s's address is refused only once its code is entered", async (_, take) => {
    const person = await seedMover(stack, await take(newPerson(stack)));
    expect(await move(person)).toMatchObject({ status: 409, body: { code: 'EMAIL_IN_USE' } });
    expect(await emailsOf(stack, person)).toEqual(everywhere(person.email));
  });

  test.concurrent.each([
    ['whmcs', 'UpdateClient'],
    ['whmcs', 'UpdateUser'],
    ['salesforce', 'update Account'],
  ])(
    'that fails at %s %s leaves the old address everywhere, and the code usable',
    async (provider, operation) => {
      const person = await seedMover(stack);
      const code = await codeToMove(person);
      await person.fault({ provider, operation, fault: '403', times: 1 });
      expect((await confirmMove(person, code)).status).toBe(503);
      expect(await emailsOf(stack, person)).toEqual(everywhere(person.email));
      ok(await confirmMove(person, code));
      expect(await emailsOf(stack, person)).toEqual(everywhere(person.next.email));
    },
  );

  test.concurrent('goes on under a role without GetUsers and UpdateUser', async () => {
    const person = await seedMover(stack);
    for (const operation of ['GetUsers', 'UpdateUser'])
      await person.fault({
        provider: 'whmcs',
        operation,
        fault: 'refuse',
        message: 'Invalid Permissions: no',
      });
    ok(await move(person));
    expect(await emailsOf(stack, person)).toEqual({ ...everywhere(person.next.email), owner: person.email });
  });

  test.concurrent(
    'opens no finding while it is under way, and a signup for the address waits and loses',
    async () => {
      const person = await seedMover(stack);
      const { sessionToken } = await verifyEmail(person.next);
      await person.fault({ provider: 'salesforce', operation: 'update Account', fault: '5xx-page' });
      const moving = move(person);
      await until(async () => (await emailsOf(stack, person)).owner === person.next.email);
      const signingUp = completeAccount(person.next, sessionToken);
      await runAudit(stack);
      expect(await findingsOf(stack, person)).toEqual([]);

      await person.clearFaults();
      ok(await moving);
      expect((await signingUp).status).toBeGreaterThanOrEqual(400);
      expect(await person.next.holdings()).toMatchObject({
        accounts: [{ Id: person.sfAccountId }],
        clients: [{}],
      });
    },
  );

  test.concurrent('loses to a signup that is under way, even before that has made anything', async () => {
    const person = await seedMover(stack);
    const { next } = person;
    const { sessionToken } = await verifyEmail(next);
    const code = await codeToMove(person);
    const faultId = await next.fault({
      provider: 'salesforce',
      operation: 'query Account',
      fault: '5xx-page',
    });
    const signingUp = completeAccount(next, sessionToken);
    await until(async () => (await stack.sandbox.faults()).find(({ id }) => id === faultId).hits > 0);
    expect((await confirmMove(person, code)).body.code).toBe('EMAIL_IN_USE');
    await next.clearFaults();
    expect(ok(await signingUp).user.id).not.toBe(person.userId);
  });

  test.concurrent('lets the old address sign up anew', async () => {
    const person = newPerson(stack);
    const first = ok(await signUp(person));
    const api = person.api.with({ authorization: `Bearer ${first.session.accessToken}` });
    const next = newPerson(stack);
    ok(await move({ api, next }));
    expect(ok(await signUp(person)).user.id).not.toBe(first.user.id);
    for (const each of [person, next])
      expect(await each.holdings()).toMatchObject({ accounts: [{}], clients: [{}] });
  });
});

describe('a migration', () => {
  async function migrate(person) {
    const { sessionToken } = await verifyEmail(person);
    const body = { sessionToken, password: PASSWORD, acceptTerms: true };
    const { user } = ok(await settled(() => person.api.post(`${GET_STARTED}/migrate-whmcs-account`, body)));
    await stack.temporal.workflow.getHandle(`signup-${stack.store.pseudonym(person.email)}-g1`).result();
    return stack.store.users.findById(user.id);
  }

  test.concurrent.each([
    ['takes the Account that names its client', { names: 'own', isTaken: true }],
    ['takes none by a number that the customer can edit', { isTaken: false }],
    ['takes one by a trusted number', { isTrusted: true, isTaken: true }],
    ['takes none that names another client', { isTrusted: true, names: 'other', isTaken: false }],
  ])('%s, and the client keeps its number', async (_, { names, isTrusted, isTaken }) => {
    const person = isTrusted ? await onTuned(newPerson(stack)) : newPerson(stack);
    const id = await stack.sandbox.create('Account', { LastName: '旧姓', PersonEmail: `old${person.email}` });
    const customfields = [{ id: 198, value: (await accountWith(id)).Customer_Number__c }];
    const client = await addClient({ email: person.email, customfields });
    if (names)
      await stack.sandbox.edit('Account', id, {
        WHMCS_Client_ID__c: String(names === 'own' ? client.id : 999_999),
      });

    expect((await migrate(person)).sfAccountId === id).toBe(isTaken);
    const { accounts, clients, cases } = await person.holdings();
    expect(clients[0].customfields).toEqual(customfields);
    expect([accounts.length, cases.length]).toEqual(isTaken ? [0, 0] : [1, 1]);
    expect((await accountWith(id)).LastName).toBe('旧姓');
  });

  test.concurrent.each([
    ['like a signup', '山田', signUp],
    ['from its client', 'Yamada', (person) => addClient({ email: person.email }).then(() => migrate(person))],
  ])("replaces a guest's typing, %s", async (_, LastName, enrol) => {
    const person = newPerson(stack);
    const guest = { email: person.email, firstName: 'Not', lastName: 'Them', address: OSAKA };
    ok(await person.api.post(`${GET_STARTED}/guest-eligibility`, guest));
    await until(async () => (await person.holdings()).accounts.length);
    await enrol(person);
    await until(async () => (await person.holdings()).accounts[0].LastName === LastName);
    expect((await person.holdings()).accounts).toMatchObject([
      { BillingPostalCode: expect.stringMatching(/^100/) },
    ]);
  });
});

describe("a user's allowance", () => {
  const preview = ({ api }) => api.post('/api/orders/preview', VPN_CART);
  const statusesOf = async (count, send) => tally((await times(count, send)).map(({ status }) => status));

  test.concurrent.each([
    ['previews', 200, preview],
    ['reads that are never cached', 200, ({ api }) => api.get('/api/support/cases')],
  ])('stops their %s, but not their cached reads or another user', async (_, status, send) => {
    const [person, other] = await times(2, async () => onTuned(await seedCustomer(stack)));
    expect(await statusesOf(COSTLY + 5, () => send(person))).toEqual({ [status]: COSTLY, 429: 5 });
    ok(await person.api.get('/api/me'));
    ok(await send(other));
    expect(await actionsOf({ userId: person.userId })).toEqual({ 'rate-limited': 1 });
  });

  test.concurrent('counts cheap reads too', async () => {
    const { api } = await onTuned(await seedCustomer(stack));
    expect(await statusesOf(REQUESTS + 1, () => api.get('/api/me'))).toEqual({ 200: REQUESTS, 429: 1 });
  });
});

test.concurrent('orders, line changes, sign-on links and bad signatures are audited', async () => {
  const person = await seedSubscriber(stack);
  const { sfOrderId, run } = await placeOrder(stack, person, VPN_CART);
  await run.signal('approve');
  await until(async () => (await actionsOf({ subject: sfOrderId })).approval);
  ok(await settled(() => person.api.post(`/api/orders/${sfOrderId}/cancel`)));
  await person.ask('cancel');
  ok(await person.api.post('/api/auth/sso-link', { destination: 'payment-methods' }));
  expect(await actionsOf({ userId: person.userId })).toMatchObject({
    'order-placed': 1,
    'order-withdrawn': 1,
    'line-change': 1,
    'sso-link': 1,
  });

  await times(3, () => sendApproval(stack, sfOrderId, { secret: randomUUID() }));
  expect(await actionsOf({ action: 'signature-refused' })).toEqual({ 'signature-refused': 1 });
});

test.concurrent("a customer's cache entry is encrypted, and one that does not open is a miss", async () => {
  const [person, other] = await times(2, () => seedCustomer(stack));
  ok(await patch(other, { company: 'Other Inc' }));
  const profile = ok(await person.api.get('/api/me'));
  const redis = new Redis(stack.env.REDIS_URL);
  const [own, others] = [person, other].map(
    ({ whmcsClientId }) => `cache:sealed:profile:${whmcsClientId}:all`,
  );
  try {
    expect(Buffer.from(await redis.hget(own, 'sealed'), 'base64').toString()).not.toContain(
      profile.address.address1,
    );
    for (const planted of [await redis.hget(others, 'sealed'), '{}']) {
      await redis.hset(own, 'sealed', planted);
      expect(ok(await person.api.get('/api/me'))).toEqual(profile);
    }
  } finally {
    redis.disconnect();
  }
  ok(await person.api.get('/api/me'));
  expect(await person.calls()).toHaveLength(3);
  for (const path of ['/api/health/services/cache', '/health/catalog/cache']) {
    const {
      profile: { hits, misses },
      invalidations,
    } = ok(await stack.api.get(path)).metrics;
    expect([hits > 0, misses >= 3, invalidations >= 0]).toEqual([true, true, true]);
  }
});

test.concurrent('the health of events says when one last came, or that they are off', async () => {
  await seedCustomer(stack);
  const health = async () => ok(await stack.api.get('/health/sf-events'));
  await until(
    async () => (await health()).topics.find(({ name }) => name === '/data/ChangeEvents').lastEventAt,
  );
  expect((await health()).status).toBe('ok');
  expect(ok(await tuned.get('/health/sf-events')).status).toBe('off');
});
