import { placeOrder } from '../support/customers.js';
import { ADD_ESIM, CAPTURE, sends, statuses } from '../support/line-checks.js';
import { cardFields, followNumber, newMobileNumber, portInOf, seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

// These tests change the profile, the worker's settings and faults that strike everyone, so they take turns.
const stack = useStack({ SF_EVENTS_ENABLED: 'false', LOG_LEVEL: 'debug', PROVIDER_SETTLE_MS: '1000' });
afterEach(() => Promise.all([stack.sandbox.profile('plain'), stack.sandbox.clearFaults()]));

const QUEUE = '/mvno/semiblack/addTempAcnt/';
const CANCEL = '/mvno/semiblack/changeState/';
const COMPLETE = '/mvno/semiblack/addAcnt/';
const once = (fault, operation) => ({ provider: 'freebit', operation, fault, times: 1 });

/** An approved SIM order. */
async function order({ isCard = true, isPorted = false, msisdn = newMobileNumber(), faults = [] } = {}) {
  const person = await seedCustomer(stack);
  if (isCard || isPorted) followNumber(stack, person, msisdn);
  const sim = isCard ? { simType: 'Physical SIM' } : { simType: 'eSIM', eid: person.eid };
  const configurations = { ...sim, mnp: isPorted ? portInOf(msisdn) : undefined };
  const cart = { orderType: 'SIM', skus: ['SIM-DATA-VOICE-50GB'], configurations };
  const { sfOrderId, run } = await placeOrder(stack, person, cart);
  for (const fault of faults) await person.fault(fault);
  const edit = (fields) => stack.sandbox.edit('Order', sfOrderId, fields);
  await edit({ ...(isCard && cardFields(isPorted ? null : msisdn)), Status: 'Approved' });
  return {
    person,
    run,
    edit,
    async line() {
      expect(await run.untilClosed()).toMatchObject({ stage: 'done' });
      const { lines } = await person.holdings();
      expect(lines).toMatchObject([{ state: 'active' }]);
      return lines[0];
    },
    portInCalls: async () =>
      (await person.calls()).map(({ operation }) => operation).filter((path) => path.includes('semiblack')),
  };
}

/** An order whose port-in is queued at Freebit, and was then refused. */
async function leftQueued() {
  const placed = await order({ isPorted: true, faults: [once('refuse', COMPLETE)] });
  await placed.run.untilStage('needs-operator');
  return placed;
}

describe.each(['plain', 'strict'])('under the profile %s', (profile) => {
  beforeEach(() => stack.sandbox.profile(profile));

  test('a card is activated, and a first port-in is queued with no cancel', async () => {
    const [card, ported] = await Promise.all([order(), order({ isPorted: true })]);
    await Promise.all([card.line(), ported.line()]);
    expect(await ported.portInCalls()).toEqual([QUEUE, COMPLETE]);
  });

  test('a port-in with a new reservation and a new card replaces the queued one', async () => {
    const { run, edit, line, portInCalls } = await leftQueued();
    const card = cardFields(null);
    await edit({ ...card, MNP_Reservation_Number__c: '1234509876' });
    await run.signal('retry');
    expect(await line()).toMatchObject({
      productNumber: card.SIM_Card_Product_Number__c,
      mnp: { reserveNumber: '1234509876' },
    });
    expect(await portInCalls()).toEqual([QUEUE, COMPLETE, CANCEL, QUEUE, COMPLETE]);
  });
});

describe("with Freebit's user management", () => {
  const master = { FREEBIT_MASTER_ACCOUNT: 'kaitsu-isp', FREEBIT_RELATION_CODE: 'relation-1' };
  const password = 'master-pass&word-1';

  async function restartWorker(settings = {}) {
    await stack.worker.stop('SIGKILL');
    await stack.startWorker(settings);
  }
  beforeEach(() => stack.sandbox.profile('strict,freebit-user-management'));
  afterAll(() => restartWorker());

  test('an activation is refused until the settings name a master account, which every kind of line joins', async () => {
    await restartWorker();
    const refused = await order();
    expect(await refused.run.untilStage('needs-operator')).toMatchObject({ errorCode: 'FREEBIT_REFUSED' });
    await restartWorker(master);
    await refused.run.signal('retry');
    const others = [{ isPorted: true }, { isCard: false }, { isCard: false, isPorted: true }];
    for (const { line } of [refused, ...(await Promise.all(others.map(order)))])
      expect(await line()).toMatchObject({ masterAccount: 'kaitsu-isp' });
  });

  test('the password makes the master account, and stays out of details and logs', async () => {
    await restartWorker({ ...master, FREEBIT_MASTER_PASSWORD: password });
    const { run, line } = await order({ faults: [once('echo', '/master/addAcnt/')] });
    await run.untilStage('needs-operator');
    const shown = `${(await run.details()).replaceAll('\\', '')}${stack.logs()}`;
    expect(shown).toMatch(/masterPassword.{1,20}\[redacted\]/);
    expect(shown).not.toContain('master-pass');
    await run.signal('retry');
    expect(await line()).toMatchObject({ masterAccount: 'kaitsu-isp' });
  });
});

test('a port-in that another Order left queued is replaced', async () => {
  const { person } = await leftQueued();
  const { line, portInCalls } = await order({ isPorted: true, msisdn: person.msisdn });
  await line();
  expect(await portInCalls()).toEqual([CANCEL, QUEUE, COMPLETE]);
});

test('a queued port-in of which the ledger has only the claim, as before an upgrade, is replaced', async () => {
  const { run, edit, line } = await leftQueued();
  await stack.db.write.deleteMany({ where: { key: { startsWith: 'queued-port-in.' } } });
  await edit({ MNP_Reservation_Number__c: '1234509876' });
  await run.signal('retry');
  expect(await line()).toMatchObject({ mnp: { reserveNumber: '1234509876' } });
});

test('a port-in is cancelled first only if an earlier one may have landed', async () => {
  const [landed, lost, refused] = await Promise.all(
    ['drop-reply', '5xx-page', 'refuse'].map((fault) =>
      order({ isPorted: true, faults: [once(fault, QUEUE)] }),
    ),
  );
  await refused.run.untilStage('needs-operator');
  await refused.run.signal('retry');
  await Promise.all([landed.line(), lost.line(), refused.line()]);
  expect(await landed.portInCalls()).toEqual([QUEUE, CANCEL, QUEUE, COMPLETE]);
  expect(await lost.portInCalls()).toEqual([QUEUE, CANCEL, QUEUE, COMPLETE]);
  expect(await refused.portInCalls()).toEqual([QUEUE, QUEUE, COMPLETE]);
});

test('no new eSIM or reissue is sent while only the line service is down, and both go on unaided', async () => {
  // Leaves the worker with a key, so that it has no sign-in to make.
  await (await order({ isCard: false })).line();
  const subscriber = await seedSubscriber(stack);
  const outage = { provider: 'freebit', operation: '/mvno/', fault: '5xx-page' };
  // The reissue gets its first reading of the line, and the outage begins after that.
  await subscriber.fault({ ...outage, skip: 1 });
  const [reissue, esim] = await Promise.all([
    subscriber.ask('reissue-esim'),
    order({ isCard: false, faults: [outage] }),
  ]);
  for (const person of [subscriber, esim.person]) {
    await until(async () => (await person.calls()).some(({ fault }) => fault));
    expect(await sends(person, ADD_ESIM)).toBe(0);
    await person.clearFaults();
  }
  await esim.line();
  expect(await reissue.ended()).toMatchObject({ status: 'completed' });
  expect(statuses((await esim.person.holdings()).orders)).toEqual(['Active']);
});

test('no card is charged while WHMCS is seen to be down, and the top-up goes on unaided', async () => {
  const subscriber = await seedSubscriber(stack);
  for (const operation of ['GetInvoice', CAPTURE.operation])
    await subscriber.fault({ provider: 'whmcs', operation, fault: '5xx-page' });
  const topUp = await subscriber.ask('top-up', { quotaMb: 1024 });
  await until(async () => (await subscriber.calls()).some(({ fault }) => fault));
  await subscriber.clearFaults();
  expect(await topUp.ended()).toMatchObject({ status: 'completed' });
  expect(await sends(subscriber, CAPTURE)).toBe(1);
});

test('an unknown outcome names the EID, masked, and the time sent', async () => {
  const { person, run } = await order({ isCard: false, faults: [{ ...ADD_ESIM, fault: 'drop-reply' }] });
  await run.untilStage('needs-operator');
  const details = (await run.details()).replaceAll('\\', '');
  const [, time, eid] = /Sent at (.+) JST, for the EID \*{28}(\d{4})\./.exec(details);
  const { at } = (await person.calls()).find(({ operation }) => operation === ADD_ESIM.operation);
  expect(eid).toBe(person.eid.slice(-4));
  expect(Math.abs(Date.parse(`${time}+09:00`) - Date.parse(at))).toBeLessThan(60_000);
});
