// Only the service that owns a line, and that service's customer, can see, change or end it.
import { cacheTags } from '../../dist/domain/cache-tags.js';
import { findingsOf, runAudit } from '../support/audit.js';
import { kaitsu } from '../support/command.js';
import { newEid, placeOrder } from '../support/customers.js';
import { ok } from '../support/http.js';
import { ADD_QUOTA, money, now, refusal, statuses } from '../support/line-checks.js';
import { asSubscriber, cardFields, newMobileNumber, seedSubscriber } from '../support/lines.js';
import {
  addService,
  askAhead,
  linesReached,
  orderPortIn,
  OWNERS,
  portOut,
  saveAndWait,
  settledOrder,
} from '../support/owners.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({
  SIM_CHANGE_GAP_MS: '1',
  SF_EVENTS_ENABLED: 'false',
  WHMCS_LINE_FIELDS: 'SIM Number,Serial Number,EID',
  WHMCS_SERVICE_TYPES: '光回線:Internet,Mobile:SIM',
});

const NO_LINE = [409, 'LINE_NOT_ACTIVE'];
const TERMINATED = { status: 'Terminated' };

const lineOf = async (person) => (await person.holdings()).lines[0];
const serviceOf = async ({ serviceId }) =>
  (await stack.sandbox.state()).whmcs.services.find(({ id }) => id === serviceId);
const failureMails = async (person) => (await person.mail()).filter(({ subject }) => /failed/.test(subject));

async function expectOneMail(person, { run }, reason) {
  await run.untilClosed();
  expect(await failureMails(person)).toMatchObject([{ text: expect.stringContaining(reason) }]);
}

describe.each(Object.keys(OWNERS))('a line that was %s', (origin) => {
  const newOwner = (msisdn) => OWNERS[origin](stack, msisdn);

  test.concurrent('outlives the saving of an old service that names its number', async () => {
    const [owner, other] = await Promise.all([newOwner(), seedCustomer(stack)]);
    const { msisdn } = owner;
    const serviceId = await addService(stack, { clientid: other.whmcsClientId, domain: msisdn });
    await saveAndWait(stack, asSubscriber(stack, other, { msisdn, serviceId }), TERMINATED);
    expect(await linesReached(other)).toEqual([]);
    expect(ok(await owner.api.get(owner.sim))).toMatchObject({ state: 'active', eid: owner.eid });
  });

  test.concurrent.each(Object.keys(OWNERS))(
    "and is ported out gives no hold on its number's next line, which is %s",
    async (nextOrigin) => {
      const former = await newOwner();
      const cancellation = await askAhead(stack, former, 'cancel');
      const change = await askAhead(stack, former, 'change-plan', { newPlanCode: 'PASI_10G' });
      await portOut(former);
      const next = await OWNERS[nextOrigin](stack, former.msisdn);

      expect(await change.fallDue()).toMatchObject({
        status: nextOrigin === 'ordered' ? 'withdrawn' : 'failed',
      });
      const takeover = await former.api.post(`${former.sim}/reissue-esim`, { newEid: newEid() });
      expect(refusal(takeover)).toEqual(NO_LINE);
      expect(refusal(await former.api.get(`${former.sim}/usage`))).toEqual(NO_LINE);
      expect(ok(await former.api.get(former.sim))).toMatchObject({ state: 'cancelled', eid: null });
      // A line that is live on another SIM, with no Order, may be one that staff have swapped.
      expect([(await cancellation.fallDue()).status, (await serviceOf(former)).status]).toEqual(
        nextOrigin === 'ordered' ? ['completed', 'Cancelled'] : ['failed', 'Active'],
      );
      await saveAndWait(stack, former, TERMINATED);

      expect(await linesReached(former)).toEqual([]);
      expect(ok(await next.api.get(next.sim))).toMatchObject({ state: 'active', eid: next.eid });
    },
  );

  test.concurrent("gets no repeat of a lost request once the number is someone else's", async () => {
    const former = await newOwner();
    await former.fault({ ...ADD_QUOTA, fault: '5xx-page' });
    const { run, ended } = await former.ask('top-up', { quotaMb: 1024 });
    await until(async () => (await linesReached(former)).length > 0);
    ok(await stack.sandbox.http.post('/sandbox/freebit/lines', { account: former.msisdn, eid: newEid() }));
    await run.untilStage('needs-operator');
    await run.signal('resolve', { happened: false });
    expect(await ended()).toMatchObject({ status: 'failed', errorCode: 'LINE_NOT_ACTIVE' });
    expect(await money(former)).toMatchObject({ added: [], credit: 500 });
  });

  test.concurrent('keeps the plan that staff gave it while a plan change waited', async () => {
    const owner = await newOwner();
    const change = await askAhead(stack, owner, 'change-plan', { newPlanCode: 'PASI_10G' });
    await owner.editService({ sku: 'SIM-DATA-ONLY-5GB', recurringamount: 900 });
    await owner.editLine({ planCode: 'PASI_5G', simKind: 'E2' });
    expect(await change.fallDue()).toMatchObject({ status: 'failed', errorCode: 'CHANGE_OUTDATED' });
    expect([await lineOf(owner), await serviceOf(owner)]).toMatchObject([
      { planCode: 'PASI_5G' },
      { recurringamount: 900 },
    ]);
    await expectOneMail(owner, change, 'has changed since you asked');
  });

  test.concurrent('keeps a plan that staff gave it at Freebit alone', async () => {
    const owner = await newOwner();
    const change = await askAhead(stack, owner, 'change-plan', { newPlanCode: 'PASI_10G' });
    await owner.editLine({ planCode: 'PASI_5G' });
    expect(await change.fallDue()).toMatchObject({ status: 'failed', errorCode: 'CHANGE_OUTDATED' });
    expect(await linesReached(owner)).toEqual([]);
  });

  test.concurrent("moves with its service, out of reach of the last customer's cancellation", async () => {
    const [owner, heir] = await Promise.all([newOwner(), seedCustomer(stack)]);
    const cancellation = await askAhead(stack, owner, 'cancel');
    await owner.editService({ clientid: heir.whmcsClientId });
    expect(await cancellation.fallDue()).toMatchObject({ status: 'failed', errorCode: 'CHANGE_OUTDATED' });
    expect(await serviceOf(owner)).toMatchObject({ status: 'Active' });
    expect(ok(await heir.api.get(owner.sim))).toMatchObject({ state: 'active' });
    expect(refusal(await owner.api.get(owner.sim))).toEqual([404, 'NOT_FOUND']);
  });

  test.concurrent('and is ported out leaves its waiting cancellation to end the billing', async () => {
    const owner = await newOwner();
    const cancellation = await askAhead(stack, owner, 'cancel');
    await portOut(owner);
    expect(await cancellation.fallDue()).toMatchObject({ status: 'completed' });
    expect(await serviceOf(owner)).toMatchObject({ status: 'Cancelled' });
  });

  test.concurrent('can be cancelled while its service is Suspended, but not topped up', async () => {
    const owner = await newOwner();
    await saveAndWait(stack, owner, { status: 'Suspended' });
    expect(refusal(await owner.api.post(`${owner.sim}/top-up`, { quotaMb: 1024 }))).toEqual(NO_LINE);
    expect(await (await owner.ask('cancel', now())).ended()).toMatchObject({ status: 'completed' });
    expect(await lineOf(owner)).toMatchObject({ state: 'obsolete' });
  });

  test.concurrent('ends at a second termination, after staff restored it', async () => {
    const owner = await newOwner();
    await saveAndWait(stack, owner, TERMINATED);
    expect(await lineOf(owner)).toMatchObject({ state: 'obsolete' });
    await owner.editLine({ state: 'active' });
    await owner.editService({ status: 'Active' });
    await saveAndWait(stack, owner, TERMINATED);
    expect(await lineOf(owner)).toMatchObject({ state: 'obsolete' });
  });

  test.concurrent("ends with its service, though the notes now name someone else's", async () => {
    const [owner, other] = await Promise.all([newOwner(), seedSubscriber(stack)]);
    ok(await owner.api.get(owner.sim));
    await saveAndWait(stack, owner, { ...TERMINATED, domain: '', notes: `Line: ${other.msisdn} (old)` });
    expect([await lineOf(owner), await lineOf(other)]).toMatchObject([
      { state: 'obsolete' },
      { state: 'active' },
    ]);
  });

  test.concurrent('is not reached through an add-on with its number', async () => {
    const owner = await newOwner();
    const addOn = { clientid: owner.whmcsClientId, sku: 'SIM-ADDON-VOICE-MAIL', domain: owner.msisdn };
    const serviceId = await addService(stack, addOn);
    expect(refusal(await owner.api.post(`/api/subscriptions/${serviceId}/sim/cancel`, now()))).toEqual(
      NO_LINE,
    );
    await saveAndWait(stack, asSubscriber(stack, { ...owner }, { ...owner, serviceId }), TERMINATED);
    expect(ok(await owner.api.get(owner.sim))).toMatchObject({ state: 'active' });

    // Nor does a billed add-on keep the line alive.
    await addService(stack, addOn);
    await saveAndWait(stack, owner, TERMINATED);
    expect(await lineOf(owner)).toMatchObject({ state: 'obsolete' });
  });

  test.concurrent('keeps its number from an Order', async () => {
    const owner = await newOwner();
    const { order, calls } = await orderPortIn(stack, owner.msisdn);
    await stack.sandbox.approve(order.sfOrderId);
    expect(await settledOrder(order)).toMatchObject({ errorCode: 'NUMBER_IN_USE' });
    expect((await calls()).filter(({ provider, writes }) => provider === 'freebit' && writes)).toEqual([]);
  });
});

test('staff are told of a billed line that is ported out, and of a live one whose service is Fraud', async () => {
  const owners = () => Promise.all(Object.values(OWNERS).map((newOwner) => newOwner(stack)));
  const [ported, fraudulent] = await Promise.all([owners(), owners()]);
  for (const owner of ported) await portOut(owner);
  for (const owner of fraudulent) await owner.editService({ status: 'Fraud' });
  await runAudit(stack);

  const kinds = async (owner) => (await findingsOf(stack, owner)).map(({ kind }) => kind);
  for (const owner of ported) expect(await kinds(owner)).toContain('line-ended');
  for (const owner of fraudulent) expect(await kinds(owner)).toContain('line-unbilled');
});

test.concurrent("of two Orders for one card, one is billed, though the first's request is lost", async () => {
  const card = cardFields(newMobileNumber());
  const cart = {
    orderType: 'SIM',
    skus: ['SIM-DATA-VOICE-50GB'],
    configurations: { simType: 'Physical SIM' },
  };
  const people = await Promise.all([seedCustomer(stack), seedCustomer(stack)]);
  const [first, second] = await Promise.all(people.map((person) => placeOrder(stack, person, cart)));
  const approve = ({ sfOrderId }) => stack.sandbox.edit('Order', sfOrderId, { ...card, Status: 'Approved' });
  // The second arrives while Freebit has no line, and the first waits to send again.
  const faultId = await people[0].fault({ ...ADD_QUOTA, operation: '/master/addAcnt/', fault: '5xx-page' });
  await approve(first);
  await until(async () => (await stack.sandbox.faults()).find(({ id }) => id === faultId).hits > 0);
  await approve(second);

  expect(await Promise.all([first, second].map(settledOrder))).toMatchObject([
    { stage: 'done' },
    { stage: 'needs-operator', errorCode: 'NUMBER_IN_USE' },
  ]);
  const orders = await Promise.all(people.map(async (person) => statuses((await person.holdings()).orders)));
  expect(orders).toEqual([['Active'], ['Cancelled']]);
});

test.concurrent('an Order that Freebit refuses frees its number for the next', async () => {
  const { order, msisdn, fault } = await orderPortIn(stack, newMobileNumber());
  await fault({ provider: 'freebit', operation: '/mvno/esim/addAcnt/', fault: 'refuse' });
  await stack.sandbox.approve(order.sfOrderId);
  await settledOrder(order);
  const next = await OWNERS.ordered(stack, msisdn);
  expect(await stack.store.lineRegistry.ownerOf(msisdn)).toMatchObject({ serviceId: next.serviceId });
});

test.concurrent('a declined top-up is mailed once, with the reason', async () => {
  const owner = await seedSubscriber(stack);
  const declined = { fault: 'refuse', message: 'Payment Attempt Failed' };
  await owner.fault({ provider: 'whmcs', operation: 'CapturePayment', ...declined });
  const topUp = await owner.ask('top-up', { quotaMb: 1024 });
  expect(await topUp.ended()).toMatchObject({ errorCode: 'PAYMENT_DECLINED' });
  await expectOneMail(owner, topUp, 'could not charge your card');
  expect(await owner.mail()).toHaveLength(1);
});

describe("WHMCS's custom fields and names", () => {
  const masked = (value) => value.slice(-4).padStart(value.length, '*');

  test.concurrent('an activation and a reissue write the number, and the SIM masked', async () => {
    const owner = await OWNERS.ordered(stack);
    async function expectCopies() {
      const [{ iccid, eid }, { customfields }] = [await lineOf(owner), await serviceOf(owner)];
      expect(customfields.map(({ value }) => value)).toEqual([owner.msisdn, masked(iccid), masked(eid)]);
    }
    await expectCopies();
    await (await owner.ask('reissue-esim', { newEid: newEid() })).ended();
    await expectCopies();
  });

  test.concurrent('a line is adopted by its custom field, and only by a SIM product', async () => {
    const account = newMobileNumber();
    const legacy = { sku: undefined, notes: '', customfields: { 'SIM Number': account } };
    const owner = await seedSubscriber(stack, {
      line: { account },
      service: { ...legacy, groupname: 'Mobile' },
    });
    await addService(stack, {
      clientid: owner.whmcsClientId,
      name: '光回線',
      groupname: 'Mobile',
      ...legacy,
    });
    expect(ok(await owner.api.get(owner.sim))).toMatchObject({ msisdn: account, state: 'active' });
    const { subscriptions } = ok(await owner.api.get('/api/subscriptions'));
    expect(subscriptions.map(({ type }) => type).sort()).toEqual(['Internet', 'SIM']);
  });
});

describe('a plan and an add-on that are no longer on sale', () => {
  const PLAN = { sku: undefined, pid: 9101, name: 'Data Option 5GB', notes: '' };
  const ADD_ON = { pid: 9102, name: 'Handset cover' };
  beforeAll(async () => {
    for (const [{ pid, name }, Item_Class__c] of [
      [PLAN, 'Service'],
      [ADD_ON, 'Add-on'],
    ]) {
      const kind = { Product2Categories1__c: 'SIM', Item_Class__c, WHMCS_Product_Id__c: pid };
      await stack.sandbox.create('Product2', { Name: name, IsActive: false, ...kind });
    }
    await stack.store.cache.dropQuietly(cacheTags.catalog);
  });

  test.each([
    ['its first use', ({ api, sim }) => api.get(sim)],
    ['a hook', (owner) => saveAndWait(stack, owner, { status: 'Suspended' })],
    ['the audit', () => runAudit(stack)],
  ])('are told apart when %s adopts the line', async (_, meet) => {
    const account = newMobileNumber();
    const owner = await seedSubscriber(stack, { line: { account }, service: { ...PLAN, domain: account } });
    await addService(stack, { ...ADD_ON, clientid: owner.whmcsClientId, domain: account });
    await meet(owner);
    expect(await stack.store.lineRegistry.ownerOf(account)).toMatchObject({ serviceId: owner.serviceId });
  });
});

describe('kaitsu assign-line', () => {
  async function assign(...args) {
    const command = kaitsu(['assign-line', ...args.map(String)], stack.env);
    return [await command.ended, command.output];
  }

  test.concurrent('settles a line that two plans name, and takes it away again', async () => {
    const [first, second] = await Promise.all([OWNERS.migrated(stack), seedCustomer(stack)]);
    const { msisdn } = first;
    const plan = { clientid: second.whmcsClientId, sku: 'SIM-DATA-VOICE-50GB', domain: msisdn };
    asSubscriber(stack, second, { msisdn, serviceId: await addService(stack, plan) });
    const usage = () =>
      Promise.all([first, second].map(async ({ api, sim }) => (await api.get(`${sim}/usage`)).status));
    expect(await usage()).toEqual([409, 409]);

    // As Web UI starts it.
    const args = [{ number: msisdn.replace(/^0/, '+81 '), serviceId: String(first.serviceId) }];
    await stack.temporal.workflow.execute('assignLine', { workflowId: msisdn, taskQueue: 'kaitsu', args });
    expect(await usage()).toEqual([200, 409]);
    const cancellation = await askAhead(stack, first, 'cancel');

    const lost = expect.stringContaining(`Service ${first.serviceId} has lost it`);
    expect(await assign(msisdn, second.serviceId)).toEqual([0, lost]);
    expect(await usage()).toEqual([409, 200]);
    expect(await cancellation.fallDue()).toMatchObject({ status: 'failed', errorCode: 'LINE_NOT_ACTIVE' });
    expect((await serviceOf(second)).notes).toContain(`Line: ${msisdn}`);
    expect(await stack.db.auditEvent.findMany({ where: { userId: second.userId } })).toMatchObject([
      { action: 'line-assigned', subject: `service-${second.serviceId}` },
    ]);
  });

  test.concurrent('says why it refuses', async () => {
    const { msisdn, serviceId, editService } = await OWNERS.migrated(stack);
    const refused = (words) => [1, expect.stringContaining(words)];
    expect(await assign('03-1234-5678', serviceId)).toEqual(refused('Give a mobile number'));
    expect(await assign(newMobileNumber(), serviceId)).toEqual(refused('no live line'));
    await editService(TERMINATED);
    expect(await assign(msisdn, serviceId)).toEqual(refused('is Terminated'));
    expect(await stack.store.lineRegistry.ownerOf(msisdn)).toBeUndefined();
  });
});
