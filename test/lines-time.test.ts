import { randomUUID } from 'node:crypto';
import { lineSettings } from '../dist/cli/settings/lines.js';
import { service } from '../dist/cli/settings/schema.js';
import { createProviders } from '../dist/cli/wiring.js';
import * as rules from '../dist/domain/lines/changes.js';
import { operationKey } from '../dist/domain/lines/operation.js';
import { DAY, MINUTE } from '../dist/domain/time.js';
import { lineRunOptions } from '../dist/workflows/lines/options.js';
import { seedLine } from './support/lines.js';
import { runClient } from './support/runs.js';
import { startSkippingStack } from './support/time-skipping.js';
import { until } from './support/until.js';

let stack, providers, settings, catalog, customer;

beforeAll(async () => {
  stack = await startSkippingStack();
  providers = createProviders(service.parse(stack.env));
  settings = lineSettings(service.parse(stack.env));
  catalog = await providers.salesforce.listProducts();
  const { id } = (await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: 'skip@example.jp' })).body;
  await stack.sandbox.addCard('skip@example.jp');
  customer = { clientId: id, email: 'skip@example.jp' };
}, 180_000);
afterAll(() => stack?.stop());

// The clock only moves forward, so each test takes its dates from the year after the one that it finds.
let nextYear;
beforeEach(() => {
  nextYear = new Date(stack.clock.now() + DAY).getUTCFullYear() + 1;
});
const tokyo = (dayAndTime, year = nextYear) => Date.parse(`${year}-${dayAndTime}:00+09:00`);

const skipTo = (instant) => stack.clock.sleep(instant - stack.clock.now());

/** A line whose changes are asked for as the API asks, but by the server's clock. */
async function newLine() {
  const { msisdn, serviceId } = await seedLine(stack.sandbox, customer.clientId);
  const subscription = { ...customer, msisdn, serviceId };
  const options = lineRunOptions(subscription);
  const read = () => providers.freebit.getLine(msisdn);
  const facts = { service: await providers.whmcs.findService(serviceId), line: await read(), settings };
  const statusOf = async ({ id }) => (await stack.store.lineOperations.find(id))?.status;
  const handle = stack.temporal.workflow.getHandle(options.workflowId);

  async function send(check, body, at?) {
    const now = at ?? stack.clock.now();
    const operation = {
      ...check(body, { ...facts, now, priceBookRate: 0 }, catalog),
      id: randomUUID(),
      subscription,
      requestedAt: now,
    };
    await stack.temporal.workflow.signalWithStart('mobileLine', {
      ...options,
      signal: 'enqueue',
      signalArgs: [operation],
    });
    return operation;
  }

  return {
    read,
    send,
    statusOf,
    serviceId,
    async ask(check, body = {}) {
      const operation = await send(check, body);
      await until(() => statusOf(operation));
      return operation;
    },
    completed: (operation) => until(async () => (await statusOf(operation)) === 'completed'),
    closed: () => until(async () => (await handle.describe()).status.name === 'COMPLETED'),
  };
}

/** The worker's clock does not skip, so by it the line would seem to have ended years before its cancellation. */
async function stampEndAt({ serviceId }, instant) {
  await stack.db.$executeRawUnsafe(`CREATE FUNCTION stamp_${serviceId}() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN NEW."endedAt" = '${new Date(instant).toISOString()}'; RETURN NEW; END $$`);
  await stack.db
    .$executeRawUnsafe(`CREATE TRIGGER stamp_${serviceId} BEFORE UPDATE ON line_ownerships FOR EACH ROW
    WHEN (NEW."serviceId" = ${serviceId} AND NEW."endedAt" IS NOT NULL) EXECUTE FUNCTION stamp_${serviceId}()`);
}

/** The change is still waiting a minute before `instant`, and made once that has come. */
async function expectMadeAt(line, operation, instant) {
  await skipTo(instant - MINUTE);
  await line.completed(await line.ask(rules.checkTopUp, { quotaMb: 100 }));
  expect(await line.statusOf(operation)).toBe('scheduled');
  await skipTo(instant);
  await line.completed(operation);
}

test('a cancellation on the 25th ends the line that month, and one on the 26th at the end of February', async () => {
  const [early, late] = [await newLine(), await newLine()];
  await skipTo(tokyo('01-25T23:55'));
  const onThe25th = await early.ask(rules.checkCancellation);
  await skipTo(tokyo('01-26T00:00'));
  const onThe26th = await late.ask(rules.checkCancellation);

  await expectMadeAt(early, onThe25th, tokyo('01-31T23:50'));
  await expectMadeAt(late, onThe26th, tokyo('03-01T00:00') - 10 * MINUTE);
  expect([(await early.read()).state, (await late.read()).state]).toEqual(['cancelled', 'cancelled']);
});

test('a plan change asked for on the 1st at 00:30 in Tokyo waits for the next 1st, and replaces an earlier one', async () => {
  const line = await newLine();
  await skipTo(tokyo('04-01T00:30'));
  const replaced = await line.ask(rules.checkPlanChange, { newPlanCode: 'PASI_5G' });
  const newer = await line.ask(rules.checkPlanChange, { newPlanCode: 'PASI_25G' });
  await expectMadeAt(line, newer, tokyo('05-01T00:00'));
  expect(await line.statusOf(replaced)).toBe('withdrawn');
  expect((await line.read()).planCode).toBe('PASI_25G');
  expect(await providers.whmcs.findService(line.serviceId)).toMatchObject({ recurringAmount: 3200 });
});

test('voice, network and plan changes stay 30 minutes apart, and top-ups pass them', async () => {
  const line = await newLine();
  const features = await line.ask(rules.checkFeatures, { voiceMailEnabled: true, networkType: '5G' });
  const plan = await line.ask(rules.checkPlanChange, {
    newPlanCode: 'PASI_5G',
    scheduledAt: new Date(0).toISOString(),
  });
  const pacedAt = async () => (await stack.store.lineOperations.queueOf(line.serviceId)).pacedAt;

  const voiceAt = await until(pacedAt);
  await skipTo(voiceAt + 29 * MINUTE);
  await line.completed(await line.ask(rules.checkTopUp, { quotaMb: 100 }));
  expect(await line.read()).toMatchObject({ voiceMailEnabled: true, networkType: '4G' });
  await skipTo(voiceAt + 31 * MINUTE);
  await line.completed(features);
  expect(await line.read()).toMatchObject({ networkType: '5G', planCode: 'PASI_50G' });
  await expectMadeAt(line, plan, (await pacedAt()) + 30 * MINUTE);
});

test('a withdrawal that races its timer either stops the change or comes too late, never both', async () => {
  const lines = await Promise.all(Array.from({ length: 6 }, newLine));
  const changes = await Promise.all(
    lines.map((line) => line.ask(rules.checkPlanChange, { newPlanCode: 'PASI_5G' })),
  );
  const { lineOperations } = stack.store;
  async function withdraw(index) {
    await lineOperations.withdraw(changes[index].id);
    return (await lines[index].statusOf(changes[index])) === 'withdrawn';
  }

  const justBefore = await withdraw(0);
  await skipTo(changes[0].dueAt);
  const racing = await Promise.all([1, 2, 3, 4].map(withdraw));
  await until(async () => (await lineOperations.find(changes[5].id)).lineBefore);
  const withdrawn = [justBefore, ...racing, await withdraw(5)];

  await Promise.all(lines.map((line) => line.closed()));
  expect([withdrawn[0], withdrawn[5]]).toEqual([true, false]);
  const plans = await Promise.all(lines.map(async (line) => (await line.read()).planCode));
  expect(plans).toEqual(withdrawn.map((isWithdrawn) => (isWithdrawn ? 'PASI_50G' : 'PASI_5G')));
});

test('a change that Freebit takes but never shows holds up the line only until resolve', async () => {
  const line = await newLine();
  await stack.sandbox.fault({
    provider: 'freebit',
    operation: '/mvno/changePlan/',
    fault: 'refuse',
    code: 100,
    times: 1,
  });
  const atOnce = { scheduledAt: new Date(0).toISOString() };
  const change = await line.ask(rules.checkPlanChange, { newPlanCode: 'PASI_5G', ...atOnce });
  const cancellation = await line.ask(rules.checkCancellation, atOnce);
  await stack.clock.sleep('3h');
  const run = runClient(stack.temporal, operationKey(change));
  await until(async () => (await run.details()).includes('CARRIER_OVERDUE'));
  expect(await line.statusOf(cancellation)).toBe('scheduled');

  await run.signal('resolve', { happened: false });
  await line.completed(cancellation);
  expect(await line.statusOf(change)).toBe('failed');
  expect(await providers.whmcs.findService(line.serviceId)).toMatchObject({ recurringAmount: 4500 });
});

test("February's end is the 29th in a leap year", async () => {
  const line = await newLine();
  const leapYear = Math.ceil(nextYear / 4) * 4;
  await skipTo(tokyo('02-10T12:00', leapYear));
  const end = tokyo('02-29T23:50', leapYear);
  await stampEndAt(line, end);
  await expectMadeAt(line, await line.ask(rules.checkCancellation), end);
  const { whmcs } = await stack.sandbox.state();
  expect(whmcs.services.find(({ id }) => id === line.serviceId)).toMatchObject({
    status: 'Cancelled',
    terminationdate: `${leapYear}-02-29`,
  });
});
