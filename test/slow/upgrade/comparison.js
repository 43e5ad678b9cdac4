import { ok } from '../../support/http.js';
import { newPerson } from '../../support/customers.js';
import { seedLine } from '../../support/lines.js';
import { until } from '../../support/until.js';

export default {
  'a daily comparison that found drift ends when that is mended': {
    async before(stack) {
      const { email } = newPerson(stack);
      const client = ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email }));
      const { msisdn } = await seedLine(stack.sandbox, client.id, {}, { status: 'Terminated' });
      const schedule = stack.temporal.schedule.getHandle('reconciliation');
      await schedule.trigger();
      const { action } = await until(async () => (await schedule.describe()).info.recentActions[0]);
      const run = stack.run(action.workflow.workflowId);
      await run.untilStage('needs-operator');
      return { run, msisdn };
    },
    async after(stack, { run, msisdn }) {
      expect(await run.look()).toMatchObject({ status: 'RUNNING', errorCode: 'DRIFT_FOUND' });
      ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${msisdn}`, { state: 'obsolete' }));
      await run.signal('retry');
      expect(await run.untilClosed()).toMatchObject({ status: 'COMPLETED', stage: 'done' });
    },
  },
};
