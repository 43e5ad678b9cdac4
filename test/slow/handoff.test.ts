import { once } from 'node:events';
import { createServer } from 'node:http';
import { seedUser } from '../support/access.js';
import { GET_STARTED, mailedCode, PASSWORD } from '../support/customers.js';
import { ok, settled } from '../support/http.js';
import { useStack } from '../support/stack.js';
import { launchChromium } from './chromium.js';

// The portal is another origin of the same site, as it is in production.
const portal = createServer((_, response) => response.end('<!doctype html><title>Portal</title>'));
await once(portal.listen(0, '127.0.0.1'), 'listening');
const portalUrl = `http://127.0.0.1:${portal.address().port}`;
const otherSiteUrl = portalUrl.replace('127.0.0.1', 'localhost');

const stack = useStack({ PORTAL_ORIGINS: `${portalUrl},${otherSiteUrl}` });
let browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  portal.close();
});

/** Opens a page, and returns a function that calls the API from it. */
async function openPage(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  const inPage = async ([target, body, headers]) => {
    const write = { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } };
    const response = await fetch(target, { credentials: 'include', ...(body && write) });
    return { status: response.status, body: await response.json().catch(() => undefined) };
  };
  const call = (path, body, headers) =>
    settled(() => page.evaluate(inPage, [stack.api.url + path, JSON.stringify(body), headers]));
  return { page, call };
}

test('a customer goes from a code to signed in and out again, on cookies that no script can read', async () => {
  const person = await seedUser(stack);
  const context = await browser.newContext();
  const cookieNames = async () => (await context.cookies()).map(({ name }) => name).sort();
  const { page, call } = await openPage(context, portalUrl);

  const code = await mailedCode(person, () => call(`${GET_STARTED}/send-code`, { email: person.email }));
  expect(ok(await call(`${GET_STARTED}/verify-code`, { email: person.email, code })).accountStatus).toBe(
    'portal_exists',
  );
  expect(await context.cookies()).toMatchObject([
    { name: 'gs_verified', httpOnly: true, sameSite: 'Strict', path: GET_STARTED },
  ]);

  await page.goto(`${portalUrl}/login`);
  expect(ok(await call(`${GET_STARTED}/check-session`)).valid).toBe(true);
  expect((await call(`${GET_STARTED}/login`, { password: 'Wrong-horse-1' })).status).toBe(401);
  expect(ok(await call(`${GET_STARTED}/login`, { password: PASSWORD })).user.id).toBe(person.userId);
  expect(await cookieNames()).toEqual(['access_token', 'refresh_token']);
  expect(await page.evaluate('document.cookie')).toBe('');
  ok(await call('/api/orders'));

  // CORS lets this site read the reply, so only SameSite keeps the cookies from it.
  expect((await (await openPage(context, otherSiteUrl)).call('/api/orders')).status).toBe(401);

  expect((await call('/api/auth/refresh', {})).status).toBe(403);
  const csrf = { 'x-csrf-token': ok(await call('/api/auth/csrf')).token };
  ok(await call('/api/auth/refresh', {}, csrf));
  ok(await call('/api/auth/logout', {}, csrf));
  expect(await cookieNames()).toEqual(['csrf_id']);
  expect((await call('/api/orders')).status).toBe(401);
});
