import { esimCart, placeOrder } from '../support/customers.js';
import { ok, settled } from '../support/http.js';
import { ADD_ESIM, now, refusal, sends, statuses } from '../support/line-checks.js';
import { cardFields, followNumber, newMobileNumber, portInOf, seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' });

async function order(
  configurations,
  { skus = ['SIM-DATA-VOICE-50GB'], msisdn = newMobileNumber(), isPorted = false },
) {
  const person = await seedCustomer(stack);
  followNumber(stack, person, msisdn);
  const sim = configurations === 'eSIM' ? { simType: 'eSIM', eid: person.eid } : { simType: 'Physical SIM' };
  const cart = {
    orderType: 'SIM',
    skus,
    configurations: { ...sim, mnp: isPorted ? portInOf(msisdn) : undefined },
  };
  const { sfOrderId, run } = await placeOrder(stack, person, cart);
  const approve = (fields = {}) => stack.sandbox.edit('Order', sfOrderId, { ...fields, Status: 'Approved' });
  return { person, run, approve, edit: (fields) => stack.sandbox.edit('Order', sfOrderId, fields) };
}

test.concurrent("a port-in to an eSIM is sent once in Freebit's form, though its reply is lost", async () => {
  const { person, run, approve } = await order('eSIM', { isPorted: true });
  await person.fault({ ...ADD_ESIM, fault: 'drop-reply' });
  await approve();
  expect(await run.untilClosed()).toMatchObject({ stage: 'done' });
  const { lines, services } = await person.holdings();
  expect(lines).toMatchObject([
    {
      eid: person.eid,
      mnp: { lastnameZenKana: 'ヤマダ', firstnameZenKana: 'ハナコ', gender: 'W', birthday: '19900131' },
    },
  ]);
  expect(services[0].notes).toContain(person.msisdn);
  expect(await sends(person, ADD_ESIM)).toBe(1);
});

test.concurrent(
  'a physical SIM waits for its card, gets its voice options, and ends with its add-on',
  async () => {
    const { person, run, approve, edit } = await order('card', {
      skus: ['SIM-DATA-VOICE-50GB', 'SIM-ADDON-VOICE-MAIL'],
    });
    await approve();
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'SIM_NOT_ASSIGNED' });
    await edit(cardFields(person.msisdn));
    await run.signal('retry');
    await run.untilClosed();
    const { lines, services } = await person.holdings();
    expect(lines).toMatchObject([{ state: 'active', talkOption: { voiceMail: '10', callWaiting: '20' } }]);

    const sim = `/api/subscriptions/${services[0].id}/sim`;
    expect(refusal(await person.api.post(`${sim}/reissue-esim`, {}))).toEqual([409, 'NOT_AN_ESIM']);
    ok(await person.api.post(`${sim}/cancel`, now()));
    await until(async () => ok(await person.api.get(`${sim}/operations`)).operations[0].endedAt);
    const recurring = (await person.holdings()).services.filter(({ recurringamount }) => recurringamount > 0);
    expect(statuses(recurring)).toEqual(['Cancelled', 'Cancelled']);
  },
);

test.concurrent('a port-in to a card that Freebit refused is queued afresh on retry', async () => {
  const { person, run, approve } = await order('card', { isPorted: true });
  await person.fault({
    provider: 'freebit',
    operation: '/mvno/semiblack/addAcnt/',
    fault: 'refuse',
    times: 1,
  });
  await approve(cardFields(null));
  await run.untilStage('needs-operator');
  await run.signal('retry');
  await run.untilClosed();
  const { lines, orders } = await person.holdings();
  expect(lines).toMatchObject([{ state: 'active', mnp: { method: '10' } }]);
  expect(statuses(orders)).toEqual(['Cancelled', 'Active']);
});

test.concurrent("an expired reservation and someone else's number never reach Freebit", async () => {
  const { msisdn } = await seedSubscriber(stack);
  const { person, run, approve, edit } = await order('eSIM', { isPorted: true, msisdn });
  await approve({ MNP_Expiry_Date__c: '2020-01-31' });
  expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'RESERVATION_EXPIRED' });
  await edit({ MNP_Expiry_Date__c: portInOf(msisdn).expiryDate });
  await run.signal('retry');
  await until(async () => (await run.look()).errorCode === 'NUMBER_IN_USE');
  expect(await sends(person, ADD_ESIM)).toBe(0);
});

test.concurrent("a resolve that names someone else's line is asked again", async () => {
  const [other, person] = await Promise.all([seedSubscriber(stack), seedCustomer(stack)]);
  await person.fault({ ...ADD_ESIM, fault: 'drop-reply' });
  const { sfOrderId, run } = await placeOrder(stack, person);
  await stack.sandbox.approve(sfOrderId);
  await run.untilStage('needs-operator');
  await run.signal('resolve', { happened: true, msisdn: other.msisdn });
  await until(async () => (await run.details()).includes('does not bear out'));
  const [{ account }] = (await person.holdings()).lines;
  await run.signal('resolve', { happened: true, msisdn: account });
  await run.untilClosed();
  expect((await person.holdings()).services[0].notes).toContain(account);
});

test.concurrent('a reservation that expires before the activation date is refused at once', async () => {
  const person = await seedCustomer(stack);
  const cart = esimCart(person);
  const scheduledAt = new Date(Date.now() + 20 * 86_400_000).toISOString();
  Object.assign(cart.configurations, {
    mnp: portInOf(newMobileNumber()),
    activationType: 'Scheduled',
    scheduledAt,
  });
  const { status, body } = await person.api.post('/api/orders', cart);
  expect([status, Object.keys(body.fields)]).toEqual([400, ['configurations.mnp.expiryDate']]);
});

test.concurrent('a port-in on a data-only plan is refused at once', async () => {
  const { api, eid } = await seedCustomer(stack);
  const configurations = { simType: 'eSIM', eid, mnp: portInOf(newMobileNumber()) };
  const cart = { orderType: 'SIM', skus: ['SIM-DATA-ONLY-5GB'], configurations };
  expect(refusal(await settled(() => api.post('/api/orders', cart)))).toEqual([422, 'INVALID_CART']);
});
