import { randomUUID } from 'node:crypto';
import { ok } from '../support/http.js';
import { ADD_QUOTA, CAPTURE, money, refusal, sends } from '../support/line-checks.js';
import { seedSubscriber } from '../support/lines.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' });

const PAID_AND_ADDED = { invoices: ['Paid'], charged: [500], credit: 0, added: ['1024'] };

async function resetToEveryTask(run) {
  const { runId } = await run.handle.describe();
  const { events } = await run.handle.fetchHistory();
  for (const { eventId } of events.filter((event) => event.workflowTaskCompletedEventAttributes)) {
    await stack.temporal.workflowService.resetWorkflowExecution({
      namespace: stack.env.TEMPORAL_NAMESPACE,
      workflowExecution: { workflowId: run.handle.workflowId, runId },
      workflowTaskFinishEventId: eventId,
      requestId: randomUUID(),
    });
    await run.untilClosed();
  }
}

async function topUp(fault) {
  const person = await seedSubscriber(stack);
  await person.fault(fault);
  return { person, ...(await person.ask('top-up', { quotaMb: 1024 })) };
}

test.concurrent('of 1025 MB, clicked five times, bills 2 GB and sends "1025" once', async () => {
  const person = await seedSubscriber(stack);
  const { api, sim } = person;
  expect(ok(await api.get(`${sim}/top-up-price?quotaMb=1025`))).toEqual({
    quotaMb: 1025,
    billedGb: 2,
    price: 1000,
  });
  const clicks = await Promise.all(
    Array.from({ length: 5 }, () => person.ask('top-up', { quotaMb: 1025 }, {})),
  );
  const [{ ended, run, withdraw, operationId }] = clicks;
  expect(new Set(clicks.map((click) => click.operationId)).size).toBe(1);
  expect(await ended()).toMatchObject({ status: 'completed', price: 1000 });
  await run.untilClosed();

  expect(await money(person)).toEqual({ invoices: ['Paid'], charged: [1000], credit: 0, added: ['1025'] });
  expect(ok(await api.get(`${sim}/top-up-history`)).topUps).toMatchObject([
    { quotaMb: 1025, quotaCode: operationId },
  ]);
  expect(ok(await api.get(`${sim}/usage`)).remainingMb).toBe(51_200 + 1025);
  // A send that times out is repeated, and mailboxes know it by its Message-ID.
  const texts = new Map((await person.mail()).map(({ messageId, text }) => [messageId, text]));
  expect([...texts.values()]).toEqual([expect.stringContaining('1025 MB')]);
  expect(refusal(await withdraw())).toEqual([409, 'OPERATION_NOT_WITHDRAWABLE']);
});

test.concurrent.each([
  { ...ADD_QUOTA, fault: 'drop-reply' },
  { ...ADD_QUOTA, fault: '5xx-page' },
  { ...CAPTURE, fault: 'drop-reply' },
  { provider: 'whmcs', operation: 'CreateInvoice', fault: 'drop-reply', times: 1 },
])('is paid once and added once after $fault at $operation', async (fault) => {
  const { person, ended } = await topUp(fault);
  expect(await ended()).toMatchObject({ status: 'completed' });
  expect(await money(person)).toEqual(PAID_AND_ADDED);
});

test.concurrent('with no card leaves nothing owed', async () => {
  const person = await seedSubscriber(stack);
  await stack.sandbox.removeCard(person.email);
  const { ended } = await person.ask('top-up', { quotaMb: 1024 });
  expect(await ended()).toMatchObject({ status: 'failed', errorCode: 'PAYMENT_DECLINED' });
  expect(await money(person)).toEqual({ invoices: ['Cancelled'], charged: [], credit: 0, added: [] });
});

test.concurrent('that Freebit refuses is credited back, and no reset revives it', async () => {
  const { person, ended, run } = await topUp({ ...ADD_QUOTA, fault: 'refuse' });
  await run.untilClosed();
  await resetToEveryTask(run);
  expect(await ended()).toMatchObject({ status: 'failed', errorCode: 'FREEBIT_REFUSED' });
  expect(await money(person)).toEqual({ invoices: ['Paid'], charged: [500], credit: 500, added: [] });

  await (await person.ask('top-up', { quotaMb: 1024 })).ended();
  expect(await money(person)).toEqual({ ...PAID_AND_ADDED, invoices: ['Paid', 'Paid'] });
});

test.concurrent.each([
  { ...CAPTURE, fault: '5xx-page' },
  { ...ADD_QUOTA, fault: 'refuse', code: 299 },
])('waits for resolve after $fault at $operation, and retry repeats nothing', async (fault) => {
  const { person, ended, run } = await topUp(fault);
  expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'OUTCOME_UNKNOWN' });
  const calls = async () => (await person.calls()).filter(({ provider }) => provider !== 'mail').length;
  const before = await calls();
  await run.signal('retry');
  await until(async () => (await calls()) > before);
  expect(await sends(person, fault)).toBe(1);
  await run.signal('resolve', { happened: false });
  expect(await ended()).toMatchObject({ status: 'completed' });
  expect(await money(person)).toEqual(PAID_AND_ADDED);
});

test.concurrent('that is cancelled with its capture in doubt keeps its invoice until resolve', async () => {
  const { person, ended, run } = await topUp({ ...CAPTURE, fault: '5xx-page' });
  await run.untilStage('needs-operator');
  await run.handle.cancel();
  await until(async () => (await run.details()).includes('**Undo'));
  expect((await money(person)).invoices).toEqual(['Unpaid']);
  await run.signal('resolve', { happened: false });
  expect(await ended()).toMatchObject({ status: 'failed', errorCode: 'CANCELLED' });
  expect(await money(person)).toEqual({ invoices: ['Cancelled'], charged: [], credit: 0, added: [] });
});

test.concurrent('survives Terminate of its own run and of the line’s', async () => {
  const { person, ended, run } = await topUp({ ...ADD_QUOTA, fault: 'apply-then-stall' });
  await until(() => sends(person, ADD_QUOTA));
  await stack.run(`line-${person.serviceId}`).handle.terminate();
  await run.handle.terminate();
  await person.ask('cancel');
  expect(await ended()).toMatchObject({ status: 'completed' });
  expect(await money(person)).toEqual(PAID_AND_ADDED);
});
