import { randomUUID } from 'node:crypto';
import { lineRunOptions } from '../../dist/workflows/lines/options.js';
import { monthsAfter, period, today } from '../support/billing.js';
import { newEid } from '../support/customers.js';
import { ok } from '../support/http.js';
import { ADD_ESIM, CANCEL, money, now, refusal, sends, statuses } from '../support/line-checks.js';
import { newMobileNumber, seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { hintAbout } from '../support/service-hints.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' });

describe('reads and refusals', () => {
  test.concurrent("a migrated client's line is found, and what Freebit leaves out is null", async () => {
    const account = newMobileNumber();
    const { api, sim } = await seedSubscriber(stack, {
      line: { account, simKind: 'E2', contractLine: '' },
      service: { sku: undefined, notes: '', domain: account },
    });
    expect(ok(await api.get(sim))).toMatchObject({
      msisdn: account,
      state: 'active',
      hasVoice: false,
      networkType: null,
      voiceMailEnabled: null,
    });
    expect(refusal(await api.post(`${sim}/features`, { voiceMailEnabled: true }))).toEqual([
      409,
      'NO_VOICE_OPTIONS',
    ]);
  });

  test.concurrent("someone else's subscription and its operations are not found", async () => {
    const [owner, { api }] = await Promise.all([seedSubscriber(stack), seedCustomer(stack)]);
    const { operationId, read } = await owner.ask('cancel');
    const operation = `/operations/${operationId}`;
    const replies = await Promise.all([
      ...['', '/usage', '/top-up-history', '/top-up-price?quotaMb=100', '/operations', operation].map(
        (path) => api.get(owner.sim + path),
      ),
      api.post(`${owner.sim}/top-up`, { quotaMb: 100 }),
      api.delete(owner.sim + operation),
    ]);
    expect(new Set(statuses(replies))).toEqual(new Set([404]));
    expect(await read()).toMatchObject({ status: 'scheduled' });
  });

  test.concurrent("an ended service shows nothing of its number's next holder", async () => {
    const { api, sim, msisdn, editService } = await seedSubscriber(stack);
    await editService({ status: 'Cancelled' });
    expect(ok(await api.get(sim))).toMatchObject({ msisdn, state: 'cancelled', iccid: null, eid: null });
    for (const path of ['usage', 'top-up-history'])
      expect(refusal(await api.get(`${sim}/${path}`))).toEqual([409, 'LINE_NOT_ACTIVE']);
  });

  test.concurrent('a bad request is refused before any invoice', async () => {
    const person = await seedSubscriber(stack);
    const post = async (kind, body) => refusal(await person.api.post(`${person.sim}/${kind}`, body));
    for (const quotaMb of [99, 51_201, 100.5, '100'])
      expect(await post('top-up', { quotaMb })).toEqual([400, 'VALIDATION_FAILED']);
    expect(await post('features', {})).toEqual([400, 'VALIDATION_FAILED']);
    expect(await post('reissue-esim', { newEid: '8'.repeat(32) })).toEqual([400, 'VALIDATION_FAILED']);
    expect(await post('cancel', { scheduledAt: '2020-01-31' })).toEqual([400, 'VALIDATION_FAILED']);
    expect(await post('change-plan', { newPlanCode: 'PASI_50G' })).toEqual([409, 'SAME_PLAN']);
    ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${person.msisdn}`, { state: 'obsolete' }));
    expect(await post('top-up', { quotaMb: 100 })).toEqual([409, 'LINE_NOT_ACTIVE']);
    expect((await money(person)).invoices).toEqual([]);
  });
});

describe('other changes', () => {
  test.concurrent('a plan change reaches Freebit, and then WHMCS at the new price', async () => {
    const person = await seedSubscriber(stack);
    const { ended } = await person.ask('change-plan', {
      newPlanCode: 'PASI_10G',
      assignGlobalIp: true,
      ...now(),
    });
    expect(await ended()).toMatchObject({ status: 'completed' });
    expect(await person.holdings()).toMatchObject({
      lines: [{ planCode: 'PASI_10G', globalIp: '10' }],
      services: [{ pid: 212, recurringamount: 2100 }],
    });
  });

  test.concurrent(
    'with no key, a double click is one request, and one after a withdrawal is new',
    async () => {
      const person = await seedSubscriber(stack);
      const ask = () => person.ask('change-plan', { newPlanCode: 'PASI_5G' }, {});
      const first = await ask();
      expect((await ask()).operationId).toBe(first.operationId);
      expect(ok(await first.withdraw())).toMatchObject({ status: 'withdrawn' });
      expect(await stack.run(`line-${person.serviceId}`).untilClosed()).toMatchObject({
        status: 'COMPLETED',
      });
      expect(await (await ask()).read()).toMatchObject({ status: 'scheduled' });
    },
  );

  test.concurrent('a change that is held up before its first write can still be withdrawn', async () => {
    const person = await seedSubscriber(stack);
    // The request's own reading passes, and the run's fails.
    await person.fault({ provider: 'freebit', operation: '/mvno/getDetail/', fault: '5xx-page', skip: 1 });
    const { run, read, withdraw } = await person.ask('cancel', now());
    await until(async () => (await sends(person, { operation: '/mvno/getDetail/' })) > 1);
    expect(await read()).toMatchObject({ status: 'running' });
    expect(ok(await withdraw())).toMatchObject({ status: 'withdrawn' });
    await person.clearFaults();
    await run.untilClosed();
    expect(await read()).toMatchObject({ status: 'withdrawn' });
    expect([await sends(person, CANCEL), await person.mail()]).toEqual([0, []]);
  });

  test.concurrent('asking to cancel again does not put the cancellation off', async () => {
    const person = await seedSubscriber(stack);
    const scheduledAt = new Date(Date.now() + 3_600_000).toISOString();
    await person.ask('cancel', { scheduledAt });
    expect(await (await person.ask('cancel')).read()).toMatchObject({ status: 'scheduled', scheduledAt });
  });

  test.concurrent('a reissue with no EID follows an earlier one to the new device', async () => {
    const person = await seedSubscriber(stack);
    await person.fault({ ...ADD_ESIM, fault: 'slow', delayMs: 2000 });
    const eid = newEid();
    await person.ask('reissue-esim', { newEid: eid });
    await (await person.ask('reissue-esim')).ended();
    expect((await person.holdings()).lines).toMatchObject([{ eid, reissues: 2 }]);
  });

  test.concurrent('features change voice options and network type', async () => {
    const person = await seedSubscriber(stack);
    const features = { callWaitingEnabled: true, internationalRoamingEnabled: true, networkType: '5G' };
    await (await person.ask('features', features)).ended();
    expect(ok(await person.api.get(person.sim))).toMatchObject({ ...features, voiceMailEnabled: false });
  });

  test.concurrent(
    'a reissue whose reply is lost is sent once, and stored masked beside staff’s notes',
    async () => {
      const person = await seedSubscriber(stack);
      await person.editService({ notes: `Line: ${person.msisdn}\nEID: ***1\nPrefers mail` });
      await person.fault({ ...ADD_ESIM, fault: 'drop-reply' });
      const eid = newEid();
      await (await person.ask('reissue-esim', { newEid: eid })).ended();
      const { lines, services } = await person.holdings();
      expect(lines).toMatchObject([{ eid }]);
      expect(services[0].notes.replaceAll('*', '').split('\n')).toEqual([
        `Line: ${person.msisdn}`,
        `ICCID: ${lines[0].iccid.slice(-4)}`,
        `EID: ${eid.slice(-4)}`,
        'Prefers mail',
      ]);
      expect(await sends(person, ADD_ESIM)).toBe(1);
    },
  );

  test.concurrent(
    'a cancellation ends the line, its billing, its later invoices and what still waits',
    async () => {
      const person = await seedSubscriber(stack);
      const month = (ahead) => {
        const from = monthsAfter(today(), ahead);
        const description = `SIM ${period(from, monthsAfter(from, 1))}`;
        return { type: 'Hosting', relid: person.serviceId, amount: 4500, description };
      };
      const invoices = [
        { duedate: '2099-01-01', items: [month(-1)] },
        { duedate: '2020-01-01', items: [month(1)] },
      ];
      for (const invoice of invoices)
        ok(
          await stack.sandbox.http.post('/sandbox/whmcs/invoices', {
            userid: person.whmcsClientId,
            ...invoice,
          }),
        );
      const planChange = await person.ask('change-plan', { newPlanCode: 'PASI_5G' });
      await (await person.ask('cancel', now())).ended();

      const held = await person.holdings();
      expect(held).toMatchObject({ lines: [{ state: 'obsolete' }], services: [{ status: 'Cancelled' }] });
      expect(statuses(held.invoices)).toEqual(['Unpaid', 'Cancelled']);
      expect(held.cases).toEqual([]);
      expect(await planChange.read()).toMatchObject({ status: 'withdrawn' });
    },
  );

  test.concurrent('a refused cancellation leaves billing on, and says so by mail', async () => {
    const person = await seedSubscriber(stack);
    await person.fault({ ...CANCEL, fault: 'refuse' });
    const { run, read } = await person.ask('cancel', now());
    await run.untilClosed();
    expect(await read()).toMatchObject({ status: 'failed', errorCode: 'FREEBIT_REFUSED' });
    expect(await person.holdings()).toMatchObject({
      lines: [{ state: 'active' }],
      services: [{ status: 'Active' }],
    });
    expect(await person.mail()).toMatchObject([{ subject: 'Cancellation failed' }]);
  });

  test.concurrent('a refusal of a second send is not taken to mean that the first did nothing', async () => {
    const person = await seedSubscriber(stack);
    await person.fault({ ...CANCEL, fault: '5xx-page' });
    await person.fault({ ...CANCEL, fault: 'refuse' });
    const { run, ended } = await person.ask('cancel', now());
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'OUTCOME_UNKNOWN' });
    ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${person.msisdn}`, { state: 'obsolete' }));
    await run.signal('retry');
    expect(await ended()).toMatchObject({ status: 'completed' });
  });
});

describe('hints from WHMCS', () => {
  const reads = (person) => sends(person, { operation: 'GetClientsProducts' });

  test.concurrent('an early hint of termination ends the line only once WHMCS shows it', async () => {
    const person = await seedSubscriber(stack);
    await person.fault({ ...CANCEL, fault: 'refuse' });
    await hintAbout(stack, person, 'ServiceTerminated');
    await until(async () => (await reads(person)) > 1);
    expect(await sends(person, CANCEL)).toBe(0);

    await person.editService({ status: 'Terminated' });
    await hintAbout(stack, person, 'ServiceTerminated');
    const run = stack.run(`line-${person.serviceId}-terminate-service-${person.serviceId}-1`);
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'FREEBIT_REFUSED' });

    // Staff restore the service while the run waits, and later terminate it for good.
    await person.editService({ status: 'Active' });
    await run.signal('retry');
    expect(await run.untilClosed()).toMatchObject({ errorCode: 'CHANGE_UNDONE' });
    expect(await sends(person, CANCEL)).toBe(1);
    await person.editService({ status: 'Terminated' });
    await hintAbout(stack, person, 'ServiceTerminated');
    await stack.run(run.handle.workflowId.replace(/1$/, '2')).untilClosed();
    expect(await person.holdings()).toMatchObject({
      lines: [{ state: 'obsolete' }],
      services: [{ status: 'Terminated' }],
    });
  });

  test.concurrent('an ended service leaves alone a line that another service bills', async () => {
    const person = await seedSubscriber(stack);
    const old = { clientid: person.whmcsClientId, domain: person.msisdn, status: 'Cancelled' };
    const serviceId = ok(await stack.sandbox.http.post('/sandbox/whmcs/services', old)).id;
    await hintAbout(stack, { ...person, serviceId }, 'ServiceTerminated');
    const query = `WorkflowId STARTS_WITH "line-${serviceId}-hint" AND ExecutionStatus = "Completed"`;
    await until(async () => (await stack.temporal.workflow.count(query)).count === 1);
    expect(await stack.store.lineOperations.list(serviceId)).toEqual([]);
  });

  test.concurrent('each suspension and its end opens one Case, however often it is hinted', async () => {
    const person = await seedSubscriber(stack);
    const query = `WorkflowType = "followService" AND SfAccountId = "${person.sfAccountId}" AND ExecutionStatus = "Completed"`;
    const changes = [
      ['Suspended', 'ServiceSuspended'],
      ['Active', 'ServiceUnsuspended'],
      ['Suspended', 'ServiceSuspended'],
    ];
    for (const [index, [status, event]] of changes.entries()) {
      await person.editService({ status });
      await Promise.all([hintAbout(stack, person, event), hintAbout(stack, person, event)]);
      await until(async () => (await stack.temporal.workflow.count(query)).count === 2 * (index + 1));
    }
    const { cases } = await person.holdings();
    expect(cases.map(({ Subject }) => Subject.split(' ')[0])).toEqual(['Suspend', 'Unsuspend', 'Suspend']);
  });
});

test('a line with 1,000 operations keeps a bounded history and loses none', async () => {
  const person = await seedSubscriber(stack);
  const { workflow } = stack.temporal;
  const { lineOperations } = stack.store;
  // One top-up in each hundred runs. The rest are plan changes that replace each other, which costs far less.
  const templates = [
    await person.ask('change-plan', { newPlanCode: 'PASI_5G' }),
    await person.ask('top-up', { quotaMb: 100 }),
  ];
  const [planChange, topUp] = await Promise.all(
    templates.map(async ({ operationId }) => (await lineOperations.find(operationId)).operation),
  );
  const options = { ...lineRunOptions(topUp.subscription), signal: 'enqueue' };
  const { runId: firstRunId } = await workflow.getHandle(options.workflowId).describe();

  // Only the signal is sent, so an operation that the run dropped would be missing for good.
  const operations = Array.from({ length: 1000 }, (_, index) => ({
    ...(index % 100 === 0 ? { ...topUp, quotaMb: 101 + index } : planChange),
    id: randomUUID(),
    requestedAt: topUp.requestedAt + 1 + index,
  }));
  for (let start = 0; start < 1000; start += 50) {
    const batch = operations.slice(start, start + 50);
    await Promise.all(
      batch.map((operation) =>
        workflow.signalWithStart('mobileLine', { ...options, signalArgs: [operation] }),
      ),
    );
    await until(() => lineOperations.find(batch.at(-1).id));
  }
  const count = (status) => stack.db.lineOperation.count({ where: { serviceId: person.serviceId, status } });
  await until(async () => (await count('completed')) === 11 && (await count('withdrawn')) === 990);
  expect(await lineOperations.find(operations.at(-1).id)).toMatchObject({ status: 'scheduled' });
  const topUps = [topUp, ...operations.filter(({ kind }) => kind === 'top-up')];
  expect((await money(person)).added).toEqual(topUps.map(({ quotaMb }) => String(quotaMb)));

  const lengths = [];
  for (let runId = firstRunId; runId;) {
    const { events } = await workflow.getHandle(options.workflowId, runId).fetchHistory();
    lengths.push(events.length);
    runId = events.at(-1).workflowExecutionContinuedAsNewEventAttributes?.newExecutionRunId;
  }
  expect(lengths.length).toBeGreaterThan(1);
  expect(Math.max(...lengths)).toBeLessThan(1300);
});
