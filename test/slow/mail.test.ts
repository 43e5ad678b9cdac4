import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createTransport } from 'nodemailer';
import { Once } from '../../dist/activities/once.js';
import { sendOnce } from '../../dist/activities/send-once.js';
import { letter } from '../../dist/providers/mail/letters.js';
import { completeAccount, GET_STARTED, newPerson, PASSWORD, placeOrder } from '../support/customers.js';
import { ok, settled } from '../support/http.js';
import { MARKUP } from '../support/letters.js';
import { SUPPORT, useRelays } from '../support/relay.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';
import { launchChromium } from './chromium.js';

const stack = useStack({
  MAIL_DEFAULT_LANGUAGE: 'ja',
  MAIL_SUPPORT_CC: SUPPORT.join(', '),
  PRICE_BOOK_TAX_RATE: '10',
});
const relay = useRelays();

const mailNumber = (person, index) => until(async () => (await person.mail())[index]);

async function verify(person, language) {
  const { api, email } = person;
  ok(await api.post(`${GET_STARTED}/send-code`, { email, language }));
  const { subject, text } = await mailNumber(person, 0);
  const [code] = /\d{6}/.exec(text);
  const check = () => api.post(`${GET_STARTED}/verify-code`, { email, code });
  return { subject, ...ok(await until(() => check().then((reply) => reply.status !== 503 && reply))) };
}

test.concurrent.each([
  [undefined, '認証コード', `${MARKUP} 花子 様`],
  ['en', 'Your verification code', `Dear ${MARKUP} 花子,`],
])('a signup with the language %s', async (language, codeSubject, greeting) => {
  const person = newPerson(stack);
  const { subject, sessionToken } = await verify(person, language);
  expect(subject).toContain(codeSubject);

  const { session } = ok(await completeAccount(person, sessionToken, { language, lastName: MARKUP }));
  const { text, html, cc } = await mailNumber(person, 1);
  expect([text.split('\n')[0], cc]).toEqual([greeting, SUPPORT.join(', ')]);
  expect(html).toContain('&lt;b&gt;髙橋');
  const api = person.api.with({ authorization: `Bearer ${session.accessToken}` });
  expect(ok(await api.get('/api/me')).language).toBe(language ?? 'ja');
});

test.concurrent("a migration keeps its language, which a later code's mail then has", async () => {
  const person = newPerson(stack);
  const { api, email } = person;
  ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email }));
  const { sessionToken } = await verify(person);
  const body = { sessionToken, password: PASSWORD, acceptTerms: true, language: 'en' };
  ok(await settled(() => api.post(`${GET_STARTED}/migrate-whmcs-account`, body)));
  ok(await api.post(`${GET_STARTED}/send-code`, { email }));
  expect((await mailNumber(person, 1)).subject).toBe('Your verification code');
});

test.concurrent("an order's mails show prices with tax, and follow the user's language", async () => {
  const person = await seedCustomer(stack);
  const { sfOrderId } = await placeOrder(stack, person);
  const [plan, fee] = ok(await person.api.get(`/api/orders/${sfOrderId}`)).items;
  await stack.sandbox.removeCard(person.email);
  await stack.sandbox.approve(sfOrderId);
  const { text } = await mailNumber(person, 0);
  expect(text).toContain(`月額料金：${plan.price.toLocaleString('en')}円（税込）`);
  expect(text).toContain(`初回のみの料金：${fee.price.toLocaleString('en')}円（税込）`);

  ok(await settled(() => person.api.patch('/api/me', { language: 'en' })));
  await stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' });
  await stack.temporal.workflow.getHandle(`order-${sfOrderId}`).signal('retry');
  expect((await mailNumber(person, 1)).subject).toMatch(/was not accepted$/);
});

test.concurrent('a customer whom the relay puts off gets the mail later, and support one copy', async () => {
  const email = 'hanako@example.jp';
  const answers = { [email]: 450 };
  const mailer = await relay({}, answers);
  const send = () =>
    sendOnce({ mailer, once: new Once(stack.store, 0) }, 'put-off', { email }, letter('welcome', {}));

  await expect(send()).rejects.toMatchObject({ fault: { kind: 'passing' } });
  await expect(send()).rejects.toMatchObject({ fault: { kind: 'passing' } });
  answers[email] = undefined;
  await send();
  await send();
  expect(mailer.received.map(({ recipients }) => recipients)).toEqual([SUPPORT, [email]]);
});

test.concurrent.each(['worker', 'doctor'])('a bad template stops `kaitsu %s`', async (command) => {
  const folder = join(stack.settings.DATA_DIR, `templates-${command}`);
  mkdirSync(join(folder, 'ja'), { recursive: true });
  writeFileSync(join(folder, 'ja/welcome.txt'), '{{customer}}');
  const env = { ...stack.env, MAIL_TEMPLATE_DIR: folder };
  const started = promisify(execFile)(process.execPath, ['dist/cli/main.js', command], {
    env,
    timeout: 80_000,
  });
  await expect(started).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ja/welcome.txt line 1 has the unknown variable "customer"'),
  });
});

test("the console shows a mail's HTML with its styles, and runs none of its scripts", async () => {
  const html = `<p style="color: rgb(1, 2, 3)">Shown</p><script>document.querySelector('p').append(' and run')</script>`;
  const to = 'scripted@example.jp';
  await createTransport(stack.env.SMTP_URL).sendMail({
    from: to,
    to,
    subject: 'Scripted',
    text: 'Text',
    html,
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(stack.env.SF_LOGIN_URL);
    const frame = page.locator('iframe[title=Scripted]');
    await frame.scrollIntoViewIfNeeded();
    expect(await frame.contentFrame().locator('p').textContent()).toBe('Shown');

    await page.goto(new URL(await frame.getAttribute('src'), stack.env.SF_LOGIN_URL).href);
    const seen = await page.locator('p').evaluate((p) => [p.textContent, p.style.color]);
    expect(seen).toEqual(['Shown', 'rgb(1, 2, 3)']);
  } finally {
    await browser.close();
  }
});
