import { CacheKeeper } from '../dist/subscriber/cache-keeper.js';
import { consequencesOf } from '../dist/subscriber/consequences.js';
import { eventSettings, events as settingsSchema } from '../dist/cli/settings/events.js';
import { withUsersOwn } from '../dist/cli/stack/environment.js';
import { decodeEvent, parseSchema } from '../dist/providers/salesforce/events/decode.js';
import { DEFAULT_FIELDS } from '../dist/providers/salesforce/fields.js';
import { Soql } from '../dist/providers/salesforce/soql.js';
import { newCustomer, placeOrder, sendApproval } from './support/customers.js';
import { eventsOf } from './support/events.js';
import { ok } from './support/http.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

describe('with the Flow sending both the call and the event', () => {
  const stack = useStack({ SANDBOX_FLOW: 'both', SF_PUBSUB_SILENCE_MS: '4000' });
  const events = eventsOf(stack);
  const salesforceCalls = async () =>
    (await stack.sandbox.calls())
      .filter(({ provider }) => provider === 'salesforce')
      .map(({ operation }) => operation);

  beforeAll(() => stack.temporal.schedule.getHandle('sweep').pause());

  test('three approvals activate an order once, for three Salesforce calls', async () => {
    const customer = await newCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, customer);
    await run.untilStage('awaiting-approval');
    await events.untilCaughtUp();
    const earlier = (await salesforceCalls()).length;

    await stack.sandbox.approve(sfOrderId);
    await run.untilClosed();
    await events.untilCaughtUp();

    expect((await events.signals(run)).map(({ source }) => source).sort()).toEqual([
      'call',
      'change-event',
      'platform-event',
    ]);
    expect((await salesforceCalls()).slice(earlier)).toEqual([
      'query Order',
      'update Order',
      'composite update Order',
    ]);
    expect(await customer.holdings()).toMatchObject({
      sfOrders: [{ Activation_Status__c: 'Activated', Attempt_Count__c: 1 }],
      orders: [{ status: 'Active' }],
      invoices: [{}],
      lines: [{}],
    });

    ok(await sendApproval(stack, sfOrderId));
    await run.untilClosed();
    const late = (await salesforceCalls()).slice(earlier + 3);
    expect(late.filter((operation) => operation !== 'query Order')).toEqual([]);
  });

  test('a cached price is replaced within five seconds of its edit', async () => {
    const sku = 'SIM-DATA-ONLY-5GB';
    const price = async () =>
      ok(await stack.api.get('/api/public/services/sim')).plans.find((plan) => plan.sku === sku).price;
    const { Product2, PricebookEntry } = (await stack.sandbox.state()).salesforce;
    const product = Product2.find(({ StockKeepingUnit }) => StockKeepingUnit === sku);
    const entry = PricebookEntry.find(({ Product2Id }) => Product2Id === product.Id);
    await events.untilCaughtUp();
    expect(await price()).toBe(entry.UnitPrice);

    // Without its event the edit stays unseen, so it is the event that shows the next one.
    await events.cause('spoil-next', { object: 'PricebookEntry', as: 'lost' });
    await stack.sandbox.edit('PricebookEntry', entry.Id, { UnitPrice: 1111 });
    expect(await price()).toBe(entry.UnitPrice);

    await stack.sandbox.edit('PricebookEntry', entry.Id, { UnitPrice: 2222 });
    await until(async () => (await price()) === 2222, 5000);
  });
});

describe('what a change makes stale', () => {
  const change = { is: 'change', type: 'UPDATE', ids: ['a', 'b'], isGap: false, isOwn: false, at: 'then' };

  test.each([
    [{ object: 'Product2' }, ['catalog']],
    [{ object: 'Account' }, ['account:a', 'account:b']],
    [{ object: 'Account', ids: undefined }, ['accounts']],
    [{ object: 'Contact' }, []],
    [{ object: 'Contact', type: 'CREATE', accountId: 'x' }, []],
    [{ object: 'Order', isOwn: true, status: 'Cancelled' }, ['order:a', 'order:b']],
    [
      { object: 'Order', type: 'CREATE', ids: ['a'], accountId: 'x', status: 'Pending Review' },
      ['order:a', 'orders-of:x'],
    ],
    [{ object: 'Order', isOwn: true, isGap: true }, ['orders']],
    [{ object: 'Lead', status: 'Approved' }, []],
  ])('%j drops %j and starts nothing', (fields, staleTags) => {
    expect(consequencesOf({ ...change, ...fields })).toEqual({ staleTags, hints: [], needsSweep: false });
  });

  test('a drop that Redis missed is made up for before the cache is vouched for again', async () => {
    const log = [];
    let isAway = false;
    const keeper = new CacheKeeper({
      drop: async (...tags) => (isAway ? Promise.reject(new Error('away')) : log.push(tags.join())),
      vouchForEvents: async (forMs) => log.push(forMs),
    });
    await keeper.vouch(8);
    log.length = 0;
    isAway = true;
    await keeper.drop(['catalog']);
    await keeper.vouch(8);
    isAway = false;
    await keeper.vouch(8);
    await keeper.vouch(8);
    expect(log).toEqual([0, 'catalog,accounts,orders', 8, 8]);
  });
});

test('a change event is read despite a commit number past 2^53 and a compound field', () => {
  const fields = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
  const texts = { type: 'array', items: 'string' };
  const header = {
    entityName: 'string',
    recordIds: texts,
    changeType: 'string',
    changeOrigin: 'string',
    commitTimestamp: 'long',
    commitNumber: 'long',
    changedFields: texts,
  };
  const schema = parseSchema(
    JSON.stringify({
      type: 'record',
      name: 'OrderChangeEvent',
      fields: fields({
        ChangeEventHeader: { type: 'record', name: 'Header', fields: fields(header) },
        BillingAddress: ['null', { type: 'record', name: 'Address', fields: fields({ City: 'string' }) }],
        Status: ['null', 'string'],
      }),
    }),
  );
  const decode = (changedFields) =>
    decodeEvent(
      new Soql(DEFAULT_FIELDS),
      schema,
      schema.toBuffer({
        ChangeEventHeader: {
          entityName: 'Order',
          recordIds: ['801D000000IRFma'],
          changeType: 'UPDATE',
          changeOrigin: 'com/salesforce/api/rest/66.0;client=kaitsu-reports',
          commitTimestamp: Date.parse('2026-04-01T00:00:00.123Z'),
          commitNumber: 2 ** 60,
          changedFields,
        },
        BillingAddress: { City: '港区' },
        Status: 'Approved',
      }),
    );
  expect(decode(['1-0x01', '0x04'])).toMatchObject({
    ids: ['801D000000IRFmaIAH'],
    at: '2026-04-01T00:00:00.123Z',
    status: 'Approved',
    isOwn: false,
  });
  expect(decode(['1-0x04'])).toMatchObject({ is: 'change', status: undefined });
});

describe('settings', () => {
  const local = { SF_EVENTS_ENABLED: 'true', SF_PUBSUB_URL: 'http://127.0.0.1:4043' };
  const underDev = (own) => eventSettings(settingsSchema.parse(withUsersOwn(local, own)));

  test("dev follows the sandbox's events, through a proxy too, but not beside a real org", () => {
    expect(underDev({ SF_LOGIN_URL: 'http://localhost:9000' }).url).toBe(local.SF_PUBSUB_URL);
    expect(underDev({ SF_LOGIN_URL: 'https://org.example' })).toBeUndefined();
  });

  test('switching the subscriber on needs its address', () => {
    expect(() => underDev({ SF_LOGIN_URL: 'https://org.example', SF_EVENTS_ENABLED: 'true' })).toThrow(
      'SF_PUBSUB_URL',
    );
  });
});
