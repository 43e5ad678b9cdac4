// The writes of a settlement that the plain changes of lines.js do not make.
import { requestId } from '../../../dist/providers/request-id.js';
import { startOf } from '../../../dist/domain/billing/price-changes.js';
import { startChore } from '../../../dist/temporal/audits.js';
import { booksOf, monthsAfter, period, today } from '../../support/billing.js';
import { now } from '../../support/line-checks.js';
import { seedLine } from '../../support/lines.js';
import { seedCustomer } from '../../support/seed.js';
import { until } from '../../support/until.js';
import { change, post, settledOnce } from './lines.js';

const isEnded = ({ status }) => status !== 'Active';

export const flows = [
  change('upgrade', {
    onlyAt: ['CreateInvoice', 'CapturePayment'],
    async before(stack, person) {
      await person.editService({ sku: 'SIM-DATA-VOICE-5GB', recurringamount: 1500 });
      await stack.sandbox.http.patch(`/sandbox/freebit/lines/${person.msisdn}`, { planCode: 'PASI_5G' });
    },
    ask: post('change-plan', () => ({ newPlanCode: 'PASI_50G', ...now() })),
    hasEffect: ({ invoices }) => invoices.length > 0,
    judge: (held) => settledOnce(held, 3000),
  }),

  change('downgrade-of-unpaid', {
    onlyAt: ['AddCredit', 'ApplyCredit'],
    async before(stack, { whmcsClientId: userid, serviceId: relid, editService }) {
      await editService({ nextduedate: today() });
      const description = `SIM ${period(today(), monthsAfter(today(), 1))}`;
      const items = [{ type: 'Hosting', relid, amount: 4500, description }];
      await stack.sandbox.http.post('/sandbox/whmcs/invoices', { userid, duedate: '2099-01-01', items });
    },
    ask: post('change-plan', () => ({ newPlanCode: 'PASI_10G', ...now() })),
    hasEffect: ({ credits }) => credits.length > 0,
    judge: (held) => settledOnce(held, -2400),
  }),

  change('cancel-main-line', {
    onlyAt: ['UpdateClientProduct', 'send'],
    before: (stack, person) =>
      seedLine(stack.sandbox, person.whmcsClientId, {}, { sku: 'SIM-DATA-VOICE-50GB-FAMILY' }),
    ask: post('cancel', now),
    hasEffect: ({ services }) => isEnded(services[0]) && services[1].recurringamount === 4500,
    judge: ({ invoices }) => [invoices.length > 1 && `duplicate: ${invoices.length} invoices`],
  }),

  {
    name: 'plan-ended-by-staff',
    meetsCron: true,
    onlyAt: ['GetClientsProducts', 'UpdateClientProduct', 'AddCredit'],
    async prepare(stack) {
      const person = await seedCustomer(stack);
      const { staff, clientid } = booksOf(stack.sandbox, person.whmcsClientId);
      const nextduedate = monthsAfter(today(), 2);
      const add = (sku, values) => staff('post', 'services', { clientid, sku, nextduedate, ...values });
      const { id } = await add('INTERNET-SILVER-HOME-1G', { status: 'Terminated' });
      await add('INTERNET-ADDON-HOME-PHONE');
      await stack.store.settlements.noteBilled([startOf({ id, recurringSen: 480_000 }, today())]);
      return person;
    },
    /** As the audit starts it, on any night that finds the work undone. */
    async start({ temporal }, { requestId: id, whmcsClientId }) {
      const query = `WorkflowId = "settleServices-${whmcsClientId}"`;
      await requestId.run(id, () => startChore(temporal, 'settleServices', whmcsClientId));
      await until(async () => (await temporal.workflow.count(query)).count > 0);
    },
    isDone: ({ services, credits }) => services.every(isEnded) && credits.length > 0,
    judge: ({ credits }) => [credits.length > 1 && `duplicate: ${credits.length} credits`],
  },
];
