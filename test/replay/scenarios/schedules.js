// The scheduled workflows, which read what every customer has.
import { newPerson } from '../../support/customers.js';
import { seedSubscriber } from '../../support/lines.js';
import { salesforce, whmcs } from '../faults.js';
import { stuck } from '../orders.js';
import { reaches, startFor, untilEvents } from '../runs.js';

export const alone = {
  async 'sweep-sees-no-failures'(stack, keep) {
    await keep(await startFor(stack, {}, 'sweep'), 'COMPLETED');
  },

  async 'sweep-sees-failures'(stack, keep) {
    const { customer } = await stuck(stack, whmcs('AddOrder', 'refuse'));
    await keep(await startFor(stack, customer, 'sweep'), 'COMPLETED');
  },

  async 'sweep-misconfigured'(stack, keep) {
    const person = newPerson(stack);
    await person.fault(salesforce('query Order', '403'));
    await keep(await startFor(stack, person, 'sweep'), 'FAILED');
  },

  async 'line-sweep-cancelled'(stack, keep) {
    const person = await seedSubscriber(stack);
    const { operationId } = await person.ask('cancel');
    await reaches(stack.run(`line-${person.serviceId}`), 'scheduled');
    await stack.worker.stop();
    await stack.db.lineOperation.update({ where: { id: operationId }, data: { dueAt: new Date(0) } });
    const run = await startFor(stack, {}, 'sweepLines');
    await run.handle.cancel();
    await stack.startWorker();
    await keep(run, 'CANCELLED');
  },

  async 'line-sweep-cancelled-midway'(stack, keep) {
    for (let lines = 0; lines < 2; lines++) {
      const person = await seedSubscriber(stack);
      const { operationId } = await person.ask('cancel');
      await reaches(stack.run(`line-${person.serviceId}`), 'scheduled');
      await stack.db.lineOperation.update({ where: { id: operationId }, data: { dueAt: new Date(0) } });
    }
    // The lock holds the sweep's first task open, so the Cancel reaches it only once it has begun to wake lines.
    const run = await stack.db.$transaction(async (db) => {
      await db.$executeRaw`LOCK TABLE line_operations`;
      const sweep = await startFor(stack, {}, 'sweepLines');
      await untilEvents(sweep, 'workflowTaskStarted');
      await sweep.handle.cancel();
      return sweep;
    });
    await keep(run, 'CANCELLED');
  },

  async 'line-sweep-wakes-lines'(stack, keep) {
    for (const isStopped of [false, true]) {
      const person = await seedSubscriber(stack);
      const { operationId } = await person.ask('cancel');
      const line = stack.run(`line-${person.serviceId}`);
      await reaches(line, 'scheduled');
      if (isStopped) await line.handle.terminate();
      await stack.db.lineOperation.update({ where: { id: operationId }, data: { dueAt: new Date(0) } });
    }
    await keep(await startFor(stack, {}, 'sweepLines'), 'COMPLETED');
  },
};
