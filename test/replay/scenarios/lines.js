// A line's own run, and the runs of its changes.
import { newEid, newPerson } from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { seedLine, seedSubscriber } from '../../support/lines.js';
import { dropped, freebit, NEW_ESIM, READ_LINE, SLOWLY, UNTIL_CLEARED, whmcs } from '../faults.js';
import { lengthen, reaches, reset, runOf, startFor, untilCalled, untilEvents } from '../runs.js';

const ADD_QUOTA = '/master/addSpec/';
const CHANGE_PLAN = '/mvno/changePlan/';
const CHANGE_VOICE = '/mvno/talkoption/changeOrder/';
const CANCEL = '/master/cnclAcnt/';

const now = () => ({ scheduledAt: new Date().toISOString() });
const CHANGES = {
  topUp: () => ['top-up', { quotaMb: 1024 }],
  plan: () => ['change-plan', { newPlanCode: 'PASI_10G', ...now() }],
  voice: () => ['features', { voiceMailEnabled: true }],
  network: () => ['features', { networkType: '5G' }],
  reissue: () => ['reissue-esim', { newEid: newEid() }],
  cancel: () => ['cancel', now()],
  cancelLater: () => ['cancel'],
};

async function ask(stack, change, ...faults) {
  const person = await seedSubscriber(stack);
  for (const fault of faults) await person.fault(fault);
  return { person, line: stack.run(`line-${person.serviceId}`), ...(await person.ask(...CHANGES[change]())) };
}

async function stuck(stack, change, ...faults) {
  const asked = await ask(stack, change, ...faults);
  await reaches(asked.run, 'needs-operator');
  return asked;
}

const hint = (stack, person, event) =>
  startFor(stack, person, 'followService', [{ event, serviceId: person.serviceId }]);

async function terminated(stack, { line, faults = [] }) {
  const person = await seedSubscriber(stack, { line, service: { status: 'Terminated' } });
  for (const fault of faults) await person.fault(fault);
  await hint(stack, person, 'ServiceTerminated');
  return { person, run: await runOf(stack, person, 'terminateLine') };
}

const ends =
  (status, change, ...faults) =>
  async (stack, keep) =>
    keep((await ask(stack, change, ...faults)).run, status);

const cancelledWhileStuck = (change, fault) => async (stack, keep) => {
  const { run } = await stuck(stack, change, fault);
  await run.handle.cancel();
  await keep(run, 'CANCELLED');
};

const retried =
  (change, ...faults) =>
  async (stack, keep) => {
    const { run } = await ask(stack, change, ...faults);
    await keep(run, 'needs-operator');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  };

const resetAfter =
  (status, activity, ...faults) =>
  async (stack, keep) => {
    const { run, line } = await ask(stack, 'topUp', ...faults);
    await reaches(line, 'COMPLETED');
    await reset(stack, run, activity);
    await keep(run, status);
  };

export const shared = {
  'voice-only': ends('COMPLETED', 'voice'),
  'network-only': ends('COMPLETED', 'network'),
  'top-up-card-refused': ends('FAILED', 'topUp', whmcs('CapturePayment', 'refuse')),
  'plan-billing-refused': retried('plan', whmcs('UpdateClientProduct', 'refuse')),
  'cancel-misconfigured': retried('cancel', freebit(CANCEL, '403')),
  'top-up-cancelled': cancelledWhileStuck('topUp', freebit(ADD_QUOTA, '403')),
  'plan-cancelled': cancelledWhileStuck('plan', freebit(CHANGE_PLAN, '403')),
  'top-up-reset-when-done': resetAfter('COMPLETED'),
  'top-up-reset-when-failed': resetAfter('FAILED', undefined, freebit(ADD_QUOTA, 'refuse')),
  'top-up-reset-when-undone': resetAfter('FAILED', 'addQuota', freebit(ADD_QUOTA, 'refuse')),

  async 'plan-refused-past-no-return'(stack, keep) {
    const { person, run } = await stuck(stack, 'plan', freebit(CHANGE_PLAN, '403'));
    await person.fault(freebit(CHANGE_PLAN, 'drop-reply'));
    await person.fault(freebit(READ_LINE, 'refuse'));
    await run.signal('retry');
    await keep(run, 'needs-operator', 'FREEBIT_REFUSED');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'top-up-undo-refused'(stack, keep) {
    const { run } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, 'refuse'), whmcs('AddCredit', 'refuse'));
    await run.signal('retry');
    await keep(run, 'FAILED');
  },

  async 'top-up-terminated-after-undo'(stack, keep) {
    const { person, run, operationId } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, '403'));
    // As the ledger stands if a run is terminated between its undo and the record of its end.
    await stack.db.process.updateMany({ where: { id: { contains: operationId } }, data: { generation: 2 } });
    await run.handle.terminate();
    await reaches(stack.run(`line-${person.serviceId}`), 'COMPLETED');
    await keep(run, 'FAILED', 'CHANGE_UNDONE');
  },

  async 'line-with-more-than-a-turn-takes'(stack, keep) {
    const { person, line, operationId } = await ask(stack, 'cancelLater');
    await reaches(line, 'scheduled');
    await line.handle.terminate();
    const { operation } = await stack.store.lineOperations.find(operationId);
    const args = [person.serviceId, Array(101).fill(operation)];
    await keep(await startFor(stack, person, 'mobileLine', args, line.handle.workflowId), 'scheduled');
  },

  async 'line-started-by-several-hints'(stack, keep) {
    const person = await seedSubscriber(stack, { service: { status: 'Terminated' } });
    await person.fault(freebit(CANCEL, '403'));
    const hints = await Promise.all(
      Array.from({ length: 8 }, () => hint(stack, person, 'ServiceTerminated')),
    );
    const lostRace = async (run) =>
      (await reaches(run, 'COMPLETED')).events.some(
        (event) => event.startChildWorkflowExecutionFailedEventAttributes,
      );
    const loser = (await Promise.all(hints.map(lostRace))).indexOf(true);
    if (loser < 0) throw new Error('No two hints raced to start the line. Record it again.');
    await keep(hints[loser], 'COMPLETED');
  },

  async 'terminate-without-user'(stack, keep) {
    const person = newPerson(stack);
    const client = ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: person.email }));
    const { serviceId } = await seedLine(stack.sandbox, client.id, {}, { status: 'Terminated' });
    await keep(await hint(stack, { ...person, serviceId }, 'ServiceTerminated'), 'COMPLETED');
    await keep(stack.run(`line-${serviceId}`), 'COMPLETED');
  },

  async 'reissue-resolved'(stack, keep) {
    const { run } = await stuck(stack, 'reissue', freebit(NEW_ESIM, '5xx-page'));
    await run.signal('resolve', { happened: false });
    await keep(run, 'COMPLETED');
  },

  async 'reissue-cancelled-while-unsure'(stack, keep) {
    const { run } = await stuck(stack, 'reissue', freebit(NEW_ESIM, '5xx-page'));
    await run.handle.cancel();
    await reaches(run, 'needs-operator');
    await run.signal('resolve', { happened: false });
    await keep(run, 'CANCELLED');
  },

  async 'reissue-without-eid'(stack, keep) {
    const { person, run } = await ask(stack, 'topUp', freebit(ADD_QUOTA, '403'));
    await reaches(run, 'needs-operator');
    const reissue = await person.ask('reissue-esim');
    ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${person.msisdn}`, { eid: '' }));
    await run.signal('retry');
    await keep(reissue.run, 'FAILED', 'NOT_AN_ESIM');
  },

  async 'voice-cancelled-awaiting-carrier'(stack, keep) {
    const { run } = await ask(stack, 'voice', dropped(CHANGE_VOICE));
    await keep(run, 'awaiting-carrier');
    await run.handle.cancel();
    await keep(run, 'CANCELLED');
  },

  async 'plan-already-in-place'(stack, keep) {
    const { person, run } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, '403'));
    const plan = await person.ask(...CHANGES.plan());
    ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${person.msisdn}`, { planCode: 'PASI_10G' }));
    await run.signal('retry');
    await keep(plan.run, 'COMPLETED');
    await keep(stack.run(`line-${person.serviceId}`), 'COMPLETED');
  },

  async 'cancel-with-shared-invoice'(stack, keep) {
    const person = await seedSubscriber(stack);
    const items = [person.serviceId, 999_999].map((relid) => ({ type: 'Hosting', relid, amount: 4500 }));
    const invoice = { userid: person.whmcsClientId, duedate: '2099-01-01', items };
    ok(await stack.sandbox.http.post('/sandbox/whmcs/invoices', invoice));
    await keep((await person.ask('cancel', now())).run, 'COMPLETED');
  },

  async 'terminate-ended-line'(stack, keep) {
    await keep((await terminated(stack, { line: { state: 'obsolete' } })).run, 'COMPLETED');
  },

  async 'terminate-refused-and-billed-again'(stack, keep) {
    const { person, run } = await terminated(stack, { faults: [freebit(CANCEL, 'refuse')] });
    await keep(run, 'needs-operator');
    await person.editService({ status: 'Active' });
    await run.signal('retry');
    await keep(run, 'FAILED', 'CHANGE_UNDONE');
  },

  async 'terminate-cancelled'(stack, keep) {
    const { run } = await terminated(stack, { faults: [freebit(CANCEL, 'refuse')] });
    await reaches(run, 'needs-operator');
    await run.handle.cancel();
    await keep(run, 'CANCELLED');
  },

  async 'line-change-withdrawn'(stack, keep) {
    const { line, withdraw } = await ask(stack, 'cancelLater');
    await reaches(line, 'scheduled');
    await line.signal('enqueue', {});
    ok(await withdraw());
    await keep(line, 'COMPLETED');
  },

  async 'line-change-falls-due'(stack, keep) {
    const person = await seedSubscriber(stack);
    await person.ask('cancel', { scheduledAt: new Date(Date.now() + 15_000).toISOString() });
    const line = stack.run(`line-${person.serviceId}`);
    await untilEvents(line, 'timerFired');
    await keep(line, 'COMPLETED');
  },

  async 'line-cancelled'(stack, keep) {
    const { line } = await ask(stack, 'cancelLater');
    await reaches(line, 'scheduled');
    await line.handle.cancel();
    await keep(line, 'CANCELLED');
  },

  async 'line-cancelled-during-change'(stack, keep) {
    const { line, run } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, '403'));
    await line.handle.cancel();
    await keep(line, 'CANCELLED');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'line-restarts-terminated-change'(stack, keep) {
    const { line, run } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, '403'));
    await run.handle.terminate();
    await keep(line, 'COMPLETED');
    await keep(run, 'COMPLETED');
  },

  async 'line-continued'(stack, keep) {
    const { person, line, withdraw } = await ask(stack, 'cancelLater');
    await lengthen(line);
    await (await person.ask(...CHANGES.topUp())).ended();
    ok(await withdraw());
    await keep(line, 'COMPLETED');
  },

  async 'line-continued-during-change'(stack, keep) {
    const { line, run } = await stuck(stack, 'topUp', freebit(ADD_QUOTA, '403', UNTIL_CLEARED));
    await lengthen(line);
    await line.signal('wake');
    await untilEvents(line, 'timerStarted');
    await keep(line, 'scheduled');
    await run.handle.cancel();
  },

  async 'hint-before-change-shows'(stack, keep) {
    const person = await seedSubscriber(stack);
    const run = await hint(stack, person, 'ServiceSuspended');
    await keep(run, 'running');
    await person.editService({ status: 'Suspended' });
    await keep(run, 'COMPLETED');
  },

  async 'hint-about-unknown-service'(stack, keep) {
    await keep(await hint(stack, { serviceId: 999_999 }, 'ServiceSuspended'), 'COMPLETED');
  },

  async 'hint-about-pending-service'(stack, keep) {
    const person = await seedSubscriber(stack, { service: { status: 'Pending' } });
    await keep(await hint(stack, person, 'ServiceCreated'), 'COMPLETED');
  },

  async 'hint-cancelled'(stack, keep) {
    const person = await seedSubscriber(stack, { service: { status: 'Suspended' } });
    await person.fault(whmcs('GetClientsProducts', 'slow', SLOWLY));
    const run = await hint(stack, person, 'ServiceSuspended');
    await untilCalled(person, 'GetClientsProducts');
    await run.handle.cancel();
    await keep(run, 'COMPLETED');
  },
};

export const clock = {
  async 'hint-never-borne-out'(stack, keep) {
    const run = await hint(stack, await seedSubscriber(stack), 'ServiceSuspended');
    await stack.clock.sleep('7m');
    await keep(run, 'COMPLETED');
  },

  async 'plan-overdue-and-dropped'(stack, keep) {
    const { run } = await ask(stack, 'plan', dropped(CHANGE_PLAN));
    await reaches(run, 'awaiting-carrier');
    await stack.clock.sleep('3h');
    await reaches(run, 'needs-operator', 'CARRIER_OVERDUE');
    await run.signal('resolve', { happened: false });
    await keep(run, 'FAILED');
  },

  async 'line-checks-on-earlier-change'(stack, keep) {
    const { person, line, run } = await stuck(stack, 'plan', whmcs('UpdateClientProduct', 'refuse'));
    await line.handle.cancel();
    await reaches(line, 'CANCELLED');
    await person.ask(...CHANGES.topUp());
    await untilEvents(line, 'timerStarted');
    await stack.clock.sleep('11m');
    await run.signal('retry');
    await keep(line, 'COMPLETED');
  },
};
