// The sums are in billing-stories.test.ts and billing-ends.test.ts. These show that the routes, workflows, hooks and
// audit lead to them.
import { findingsOf, runAudit, sendHook } from '../support/audit.js';
import { booksOf, firstOfMonth, monthsAfter, today } from '../support/billing.js';
import { ok } from '../support/http.js';
import { now, statuses } from '../support/line-checks.js';
import { seedLine, seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SANDBOX_PROFILE: 'strict', SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' });

const books = ({ whmcsClientId }) => booksOf(stack.sandbox, whmcsClientId);
const preview = async (person, kind, body) =>
  ok(await person.api.post(`${person.sim}/${kind}/preview`, body));
const done = async (person, kind, body) =>
  expect(await (await person.ask(kind, body)).ended()).toMatchObject({ status: 'completed' });

test.concurrent('an upgrade in mid-month is charged as its preview showed', async () => {
  const person = await seedSubscriber(stack, {
    line: { planCode: 'PASI_5G' },
    service: { sku: 'SIM-DATA-VOICE-5GB' },
  });
  const body = { newPlanCode: 'PASI_50G', ...now() };
  expect(await preview(person, 'change-plan', body)).toMatchObject({
    effectiveOn: today(),
    amount: 3000,
    monthlyPrice: 4500,
  });
  expect(await books(person).invoices()).toEqual([]);
  await done(person, 'change-plan', body);
  expect(await books(person).invoices()).toMatchObject([{ status: 'Paid', total: 3000, tax: 273 }]);
  expect(await books(person).charges()).toEqual([3000]);
});

test.concurrent('voice mail is billed while it is on, and ends with its line', async () => {
  const person = await seedSubscriber(stack);
  expect(await preview(person, 'features', { voiceMailEnabled: true })).toMatchObject({
    amount: 300,
    monthlyPrice: 4800,
  });
  await done(person, 'features', { voiceMailEnabled: true, callWaitingEnabled: true });
  await done(person, 'features', { callWaitingEnabled: false });
  const { services } = await person.holdings();
  expect(services.map(({ status, recurringamount }) => [status, recurringamount])).toEqual([
    ['Active', 4500],
    ['Active', 300],
    ['Cancelled', 200],
  ]);
  expect(services[1].nextduedate).toBe(services[0].nextduedate);
  expect([await books(person).charges(), (await books(person).client()).credit]).toEqual([[500], 200]);

  const { amount } = await preview(person, 'cancel', now());
  await done(person, 'cancel', now());
  expect(statuses((await person.holdings()).services)).toEqual(['Cancelled', 'Cancelled', 'Cancelled']);
  expect((await books(person).client()).credit).toBe(200 - amount);
});

test.concurrent('a family plan goes to the full price when its main line ends, with a mail', async () => {
  const person = await seedSubscriber(stack);
  await seedLine(stack.sandbox, person.whmcsClientId, {}, { sku: 'SIM-DATA-VOICE-50GB-FAMILY' });
  await done(person, 'cancel', now());
  expect((await person.holdings()).services[1]).toMatchObject({ pid: 214, recurringamount: 4500 });
  const [mail] = await until(() => person.mail().then((all) => all.length > 0 && all));
  expect(mail.text).toContain(`From ${monthsAfter(firstOfMonth(today()), 1)}`);
  expect(mail.text).toContain('¥4,500');
});

test.concurrent("another customer's line has no preview", async () => {
  const [person, stranger] = await Promise.all([seedSubscriber(stack), seedCustomer(stack)]);
  expect((await stranger.api.post(`${person.sim}/cancel/preview`, {})).status).toBe(404);
});

test.each([
  ['a hook', (person) => sendHook(stack, person, 'ServiceTerminated').then(ok)],
  ['the audit', () => runAudit(stack)],
])(
  '%s ends the add-on of an Internet plan that staff ended, and an instalment that is paid off',
  async (_, notice) => {
    const person = await seedCustomer(stack);
    const { staff, rows, clientid } = books(person);
    const add = async (sku, values) => (await staff('post', 'services', { clientid, sku, ...values })).id;
    person.serviceId = await add('INTERNET-SILVER-HOME-1G');
    await add('INTERNET-ADDON-HOME-PHONE');
    await add('INTERNET-INSTALL-24M');
    const instalment = await add('INTERNET-INSTALL-12M');
    await runAudit(stack);

    const dates = { regdate: monthsAfter(today(), -11), nextduedate: monthsAfter(today(), 1) };
    await staff('patch', `services/${instalment}`, dates);
    await staff('patch', `services/${person.serviceId}`, { status: 'Terminated' });
    await notice(person);
    await until(async () => statuses(await rows('services'))[1] !== 'Active');
    await stack.run(`settleServices-${clientid}`).handle.result();
    expect(statuses(await rows('services'))).toEqual(['Terminated', 'Cancelled', 'Active', 'Completed']);
    expect(await findingsOf(stack, person)).toEqual([]);
  },
);
