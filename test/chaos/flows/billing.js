// The writes of a settlement that the plain changes of lines.js do not make.
import { requestId } from '../../../dist/providers/request-id.js';
import { startOf } from '../../../dist/domain/billing/price-changes.js';
import { startChore } from '../../../dist/temporal/audits.js';
import { booksOf, firstOfMonth, monthsAfter, period, today } from '../../support/billing.js';
import { now } from '../../support/line-checks.js';
import { seedLine } from '../../support/lines.js';
import { seedCustomer } from '../../support/seed.js';
import { until } from '../../support/until.js';
import { change, post, settledOnce } from './lines.js';

const isEnded = ({ status }) => status !== 'Active';

const nextMonth = () => monthsAfter(firstOfMonth(today()), 1);

/** As the audit starts it, on any night that finds the work undone. */
async function settleServices({ temporal }, { requestId: id, whmcsClientId }) {
  await requestId.run(id, () => startChore(temporal, 'settleServices', whmcsClientId));
  const { runId } = await temporal.workflow.getHandle(`settleServices-${whmcsClientId}`).describe();
  await until(async () => (await temporal.workflow.count(`RunId = "${runId}"`)).count > 0);
}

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
    start: settleServices,
    isDone: ({ services, credits }) => services.every(isEnded) && credits.length > 0,
    judge: ({ credits }) => [credits.length > 1 && `duplicate: ${credits.length} credits`],
  },

  {
    name: 'plan-restored-by-staff',
    meetsCron: true,
    onlyAt: ['UpdateClientProduct', 'CreateInvoice', 'CapturePayment'],
    /** Its end cancelled next month's renewal, which WHMCS does not make again. */
    async prepare(stack) {
      const person = await seedCustomer(stack);
      const { staff, clientid } = booksOf(stack.sandbox, person.whmcsClientId);
      const nextduedate = nextMonth();
      const plan = { clientid, sku: 'INTERNET-SILVER-HOME-1G', status: 'Terminated', nextduedate };
      const { id } = await staff('post', 'services', plan);
      const description = `Internet ${period(nextduedate, monthsAfter(nextduedate, 1))}`;
      const items = [{ type: 'Hosting', relid: id, amount: 4800, description }];
      await staff('post', 'invoices', { userid: clientid, duedate: nextduedate, items });
      await stack.store.settlements.noteBilled([startOf({ id, recurringSen: 480_000 }, today())]);
      await startChore(stack.temporal, 'settleServices', clientid);
      await stack.temporal.workflow.getHandle(`settleServices-${clientid}`).result();
      await staff('patch', `services/${id}`, { status: 'Active' });
      return person;
    },
    start: settleServices,
    isDone: ({ services: [plan], invoices }) => plan.nextduedate > nextMonth() && invoices.length > 1,
    judge: ({ services: [plan], ...held }) => [
      ...settledOnce({ ...held, operations: [] }, 4800),
      plan.nextduedate > monthsAfter(nextMonth(), 1) && `duplicate: it is due on ${plan.nextduedate}`,
    ],
  },
];
