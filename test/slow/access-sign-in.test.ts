import {
  askToSignIn,
  decodedHistories,
  mailedResetToken,
  otherCode,
  seedUser,
  signedInBrowser,
  tally,
  times,
  withCookies,
} from '../support/access.js';
import { DETAILS, GET_STARTED, newPerson, PASSWORD, verifyEmail } from '../support/customers.js';
import { ok, settled } from '../support/http.js';
import { freePort } from '../support/ports.js';
import { RAISED_LIMITS } from '../support/settings.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const PORTAL = 'https://portal.example';
const NEW_PASSWORD = 'Battery-staple-2';
const DEFAULT_LIMITS = Object.fromEntries(Object.keys(RAISED_LIMITS).map((name) => [name, undefined]));

const stack = useStack({ PORTAL_ORIGINS: PORTAL });

/** A second API process, with the default limits, behind a proxy. */
let second;
beforeAll(async () => {
  second = await stack.startApi({ ...DEFAULT_LIMITS, TRUST_PROXY: 'loopback' });
}, 120_000);

const from = (address) => second.with({ 'x-forwarded-for': address });
const logIn = (client, { email }, password = PASSWORD) => client.post('/api/auth/login', { email, password });
const statusOf = async (browser, headers) => (await browser.get('/api/orders', headers)).status;
const statuses = (replies) => tally(replies.map(({ status }) => status));
const auditOf = async ({ userId }) =>
  tally((await stack.db.auditEvent.findMany({ where: { userId } })).map(({ action }) => action));

describe('signing in', () => {
  test('takes the password and then its own code, once', async () => {
    const person = await seedUser(stack);
    const browser = withCookies(person.api);
    const [first, other] = [await askToSignIn(person, browser), await askToSignIn(person, browser)];
    expect(browser.cookies).toEqual({});
    const verify = (body) => browser.post('/api/auth/login/verify-otp', body);
    expect((await verify({ ...first, code: other.code })).body.code).toBe('OTP_INVALID');

    const { headers, body } = await verify(first);
    expect(body.user.id).toBe(person.userId);
    expect(headers.getSetCookie()).toEqual([
      expect.stringMatching(/^access_token=.*HttpOnly; SameSite=Strict$/),
      expect.stringMatching(/^refresh_token=.*HttpOnly; SameSite=Strict$/),
    ]);
    expect(await statusOf(browser)).toBe(200);
    expect(await statusOf(browser, { authorization: 'Bearer wrong' })).toBe(401);
    expect((await verify(first)).status).toBe(401);
    ok(await verify(other));
    expect(await auditOf(person)).toMatchObject({ 'sign-in': 2 });
  });

  test('gives five tries at the code, which signing in again does not restore', async () => {
    const person = await seedUser(stack);
    const browser = withCookies(person.api);
    const verify = async (body) => (await browser.post('/api/auth/login/verify-otp', body)).body.code;
    const halfway = await askToSignIn(person, browser);
    const codes = await times(8, (index) => verify({ ...halfway, code: otherCode(halfway.code, index + 1) }));
    expect(tally(codes)).toEqual({ OTP_INVALID: 4, OTP_MAX_ATTEMPTS: 4 });
    expect(await verify(await askToSignIn(person, browser))).toBe('OTP_MAX_ATTEMPTS');
  });

  test('remembers a device for one user only, and needs no Temporal there or for a refresh', async () => {
    const [person, other] = await times(2, () => seedUser(stack));
    const browser = await signedInBrowser(person, { rememberDevice: true });
    expect(ok(await logIn(browser, other)).requiresOtp).toBe(true);

    const alone = await stack.startApi({
      TEMPORAL_ADDRESS: `127.0.0.1:${await freePort()}`,
      NODE_ENV: 'production',
    });
    const same = withCookies(alone, browser.cookies);
    expect((await logIn(same, person, 'Wrong-horse-1')).status).toBe(401);
    expect((await logIn(same, person)).headers.getSetCookie()).toEqual(
      Array(2).fill(expect.stringContaining('Secure')),
    );
    ok(await same.write('/api/auth/refresh'));
    await alone.stop('SIGKILL');
  });

  test('is refused while Redis is away', async () => {
    const person = await seedUser(stack);
    const browser = await signedInBrowser(person, { rememberDevice: true });
    const alone = await stack.startApi({ REDIS_URL: `redis://127.0.0.1:${await freePort()}` });
    const same = withCookies(alone, browser.cookies);
    for (const reply of [
      await logIn(same, person),
      await same.write('/api/auth/refresh'),
      await same.get('/api/orders'),
    ])
      expect([reply.status, reply.body.errorCategory]).toEqual([503, 'TRANSIENT']);
    await alone.stop('SIGKILL');
  });
});

describe('the lock', () => {
  const overBoth = (index) => (index % 2 ? stack.api : from('192.0.2.1'));

  test('twenty parallel wrong passwords over two processes get five tries in all', async () => {
    const person = await seedUser(stack);
    const replies = await times(20, (index) => logIn(overBoth(index), person, `Wrong-${index}`));
    expect(statuses(replies)).toEqual({ 401: 5, 423: 15 });
    expect(replies.filter(({ status, body }) => status === 401 && body.captchaRequired)).toHaveLength(3);
    expect(await auditOf(person)).toEqual({ 'sign-in-failed': 5, 'account-locked': 1 });

    const locked = await logIn(stack.api, person);
    expect([locked.status, locked.headers.has('retry-after')]).toEqual([423, true]);
    ok(
      await person.api.post('/api/auth/reset-password', {
        token: await mailedResetToken(person),
        password: NEW_PASSWORD,
      }),
    );
    ok(await logIn(stack.api, person, NEW_PASSWORD));
  });

  test('twenty parallel right passwords all get through, while other routes answer', async () => {
    const person = await seedUser(stack);
    const { cookies } = await signedInBrowser(person, { rememberDevice: true });
    const burst = times(20, (index) => logIn(withCookies(overBoth(index), { ...cookies }), person));
    const other = statusOf(withCookies(person.api, cookies));
    expect(await Promise.race([burst, other])).toBe(200);
    expect(statuses(await burst)).toEqual({ 200: 20 });
  });
});

describe('a session', () => {
  test('needs a CSRF token of its own browser for a write by cookie, and none by Bearer', async () => {
    const browser = await signedInBrowser(await seedUser(stack));
    const body = { destination: 'payment-methods' };
    ok(await browser.write('/api/auth/sso-link', body));
    const { token } = ok(await stack.api.get('/api/auth/csrf'));
    for (const path of ['/api/auth/sso-link', '/api/auth/refresh', '/api/auth/logout']) {
      for (const headers of [{}, { 'x-csrf-token': token }])
        expect((await browser.post(path, body, headers)).body.code).toBe('CSRF_FAILED');
    }
    ok(
      await stack.api.post('/api/auth/sso-link', body, {
        authorization: `Bearer ${browser.cookies.access_token}`,
      }),
    );
  });

  test('rotates, lets two tabs refresh at once, and ends when an old token comes back later', async () => {
    const person = await seedUser(stack);
    const stale = await signedInBrowser(person);
    const tabs = [stale.copy(), stale.copy()];
    (await Promise.all(tabs.map((tab) => tab.write('/api/auth/refresh')))).map(ok);
    expect(tabs[0].cookies.refresh_token).toBe(tabs[1].cookies.refresh_token);
    expect(tabs[0].cookies.refresh_token).not.toBe(stale.cookies.refresh_token);

    const forged = withCookies(person.api, { refresh_token: `${stale.cookies.refresh_token}x` });
    expect((await forged.write('/api/auth/refresh')).status).toBe(401);
    expect(await statusOf(tabs[0])).toBe(200);

    await until(async () => (await stale.copy().write('/api/auth/refresh')).status === 401);
    expect(await statusOf(tabs[0])).toBe(401);
    expect((await tabs[0].write('/api/auth/refresh')).status).toBe(401);
    expect(await auditOf(person)).toMatchObject({ 'refresh-token-reused': 1 });
  });

  test.each(['access_token', 'refresh_token'])('ends at once on a logout with only the %s', async (name) => {
    const browser = await signedInBrowser(await seedUser(stack));
    const leaving = withCookies(stack.api, { [name]: browser.cookies[name] });
    expect((await leaving.write('/api/auth/logout')).status).toBe(204);
    expect(leaving.cookies[name]).toBeUndefined();
    expect(await statusOf(browser)).toBe(401);
    expect((await browser.write('/api/auth/refresh')).status).toBe(401);
  });

  test("gets a new sign-on link each time, and none to another customer's invoice", async () => {
    const [person, other] = await times(2, () => seedUser(stack));
    const browser = await signedInBrowser(person);
    const invoiceOf = async ({ whmcsClientId }) =>
      ok(await stack.sandbox.http.post('/sandbox/whmcs/invoices', { userid: whmcsClientId })).id;
    const linkTo = (invoiceId) => browser.write('/api/auth/sso-link', { destination: 'invoice', invoiceId });
    const own = await invoiceOf(person);
    expect(ok(await linkTo(own)).ssoUrl).not.toBe(ok(await linkTo(own)).ssoUrl);
    expect(statuses([await linkTo(await invoiceOf(other)), await linkTo(999_999)])).toEqual({ 404: 2 });
    await person.fault({ provider: 'whmcs', operation: 'GetInvoice', fault: '403' });
    expect((await linkTo(own)).body.errorCategory).toBe('TRANSIENT');
  });

  test("is offered only to the portal's origin", async () => {
    const allowed = async (origin) =>
      (await stack.api.get('/api/auth/csrf', { origin })).headers.get('access-control-allow-origin');
    expect([await allowed(PORTAL), await allowed('https://other.example')]).toEqual([PORTAL, null]);
  });
});

describe('a new password', () => {
  test('by a change ends the other sessions, devices and half-done sign-ins', async () => {
    const person = await seedUser(stack);
    const [here, there] = [
      await signedInBrowser(person),
      await signedInBrowser(person, { rememberDevice: true }),
    ];
    const halfway = await askToSignIn(person, withCookies(person.api));
    const headers = { authorization: `Bearer ${here.cookies.access_token}`, 'idempotency-key': 'one' };
    const change = (currentPassword, password) =>
      person.api.post('/api/auth/change-password', { currentPassword, password }, headers);

    expect((await change('Wrong-horse-1', NEW_PASSWORD)).status).toBe(401);
    ok(await change(PASSWORD, NEW_PASSWORD));
    ok(await change(PASSWORD, NEW_PASSWORD));
    expect((await change(PASSWORD, 'Third-horse-3')).body.code).toBe('IDEMPOTENCY_KEY_REUSED');

    ok(await here.write('/api/auth/refresh'));
    expect([await statusOf(here), await statusOf(there)]).toEqual([200, 401]);
    expect((await there.write('/api/auth/refresh')).status).toBe(401);
    expect((await there.post('/api/auth/login/verify-otp', halfway)).status).toBe(401);
    expect(ok(await logIn(there, person, NEW_PASSWORD)).requiresOtp).toBe(true);
    await until(async () => (await person.mail()).some(({ subject }) => subject.includes('was changed')));
  });

  test('by a reset link works once, ends every session, and leaves no token in history or logs', async () => {
    const person = await seedUser(stack);
    const browser = await signedInBrowser(person);
    const [token, spare] = [await mailedResetToken(person), await mailedResetToken(person)];
    expect((await person.mail()).at(-1).text).toContain(`${PORTAL}/reset-password?token=${spare}`);
    const reset = (value) =>
      person.api.post('/api/auth/reset-password', { token: value, password: NEW_PASSWORD });
    expect(statuses(await times(3, () => reset(token)))).toEqual({ 200: 1, 401: 2 });
    expect((await reset(spare)).status).toBe(401);
    expect(await statusOf(browser)).toBe(401);
    expect((await logIn(stack.api, person)).status).toBe(401);
    expect(await auditOf(person)).toMatchObject({ 'password-reset': 1 });

    const written = (await decodedHistories(stack)) + stack.logs();
    expect(written).toContain(`${PORTAL}/reset-password`);
    for (const secret of [token, NEW_PASSWORD, browser.cookies.refresh_token, 'singlesignon'])
      expect([secret, written.includes(secret)]).toEqual([secret, false]);
  });
});

describe('limits', () => {
  const askReset = (api, email = newPerson(stack).email) =>
    api.post('/api/auth/request-password-reset', { email });

  test('count an email however it is typed, wherever it comes from, and in either process', async () => {
    const { email } = newPerson(stack);
    const send = (api, typed) => api.post(`${GET_STARTED}/send-code`, { email: typed });
    const replies = await times(8, (index) =>
      send(from(`198.51.100.${index}`), index % 2 ? email : `\u3000${email.toUpperCase()}`),
    );
    expect(statuses(replies)).toEqual({ 200: 5, 429: 3 });
    const refused = replies.find(({ status }) => status === 429);
    expect([refused.body.errorCategory, refused.headers.has('retry-after')]).toEqual(['RETRIABLE', true]);

    const other = newPerson(stack).email;
    (await times(3, () => askReset(stack.api, other))).map(ok);
    expect((await askReset(from('198.51.100.9'), other)).status).toBe(429);
  });

  test('give an IPv6 /64 ten times the allowance', async () => {
    const { email } = newPerson(stack);
    await times(30, (index) => askReset(from(`2001:db8:0:1::${index + 1}`), email));
    expect((await askReset(from('2001:db8:0:1:ffff::1'))).status).toBe(429);
    ok(await askReset(from('2001:db8:0:2::1')));
  });

  test('believe X-Forwarded-For only under TRUST_PROXY', async () => {
    const { email } = newPerson(stack);
    await times(30, () => askReset(stack.api.with({ 'x-forwarded-for': '203.0.113.7' }), email));
    ok(await askReset(from('203.0.113.7')));
    expect((await askReset(second)).status).toBe(429);
  });

  test('allow an email three new signups an hour', async () => {
    const person = newPerson(stack);
    const { sessionToken } = await verifyEmail(person);
    const body = { ...DETAILS, sessionToken, password: PASSWORD, sfNumber: 'SF999999' };
    for (const status of [422, 422, 422, 429])
      expect(
        (await settled(() => from('192.0.2.9').post(`${GET_STARTED}/complete-account`, body))).status,
      ).toBe(status);
  });
});
