import { assignmentWorkflowId } from '../../../dist/domain/lines/assignment.js';
import { TASK_QUEUES } from '../../../dist/domain/queues.js';
import { requestId } from '../../../dist/providers/request-id.js';
import { lineRunOptions } from '../../../dist/workflows/lines/options.js';
import { monthsAfter, period, today } from '../../support/billing.js';
import { newEid } from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { cardFields, followNumber, newMobileNumber, portInOf, seedSubscriber } from '../../support/lines.js';
import { addService } from '../../support/owners.js';
import { hintAbout } from '../../support/service-hints.js';
import { until } from '../../support/until.js';
import { fulfilment, judgeOrder } from './orders.js';

/** Adopting a line reads the catalog, which another customer's case has usually cached. */
const cachedCalls = ['query PricebookEntry', 'query Product2'];

const refuses = (operation) => ({ provider: 'freebit', operation, fault: 'refuse', times: 1 });
const sum = (records, field) => records.reduce((total, record) => total + Number(record[field]), 0);
const now = () => ({ scheduledAt: new Date().toISOString() });

/** The holdings gain the registry's rows for the person's number, as `owners`. */
function followOwners(stack, person) {
  const { holdings } = person;
  person.holdings = async () => ({
    ...(await holdings()),
    owners: await stack.store.lineRegistry.ofNumbers([person.msisdn]),
  });
}

function judgeOwners({ owners, services, sfOrders: [{ Activation_Status__c: status }] }, stuck) {
  const plan = services.find(({ notes }) => notes.includes('Line:'));
  return [
    owners.length > 1 && `duplicate: the number has had ${owners.length} owners`,
    status === 'Activated' && owners[0]?.serviceId !== plan?.id && 'the plan does not own its line',
    status === 'Failed' && !stuck && owners.length > 0 && 'an undone order keeps its number',
  ];
}

function activation(name, simType, isPorted, path) {
  const isCard = simType === 'Physical SIM';
  const cartOf = (person) => {
    person.msisdn = newMobileNumber();
    const mnp = isPorted ? portInOf(person.msisdn) : undefined;
    return {
      orderType: 'SIM',
      skus: ['SIM-DATA-VOICE-50GB', 'SIM-ADDON-VOICE-MAIL'],
      configurations: { simType, eid: isCard ? undefined : person.eid, mnp },
    };
  };
  return fulfilment(name, cartOf, {
    undoneBy: refuses(path),
    async before(stack, person) {
      followNumber(stack, person, person.msisdn);
      followOwners(stack, person);
      if (isCard)
        await stack.sandbox.edit('Order', person.sfOrderId, cardFields(isPorted ? null : person.msisdn));
    },
    judge: (held, person, stuck) => [
      ...judgeOrder(held, person, stuck),
      ...judgeOwners(held, stuck),
      held.sfOrders[0].Activation_Status__c === 'Activated' &&
        held.lines[0]?.talkOption?.voiceMail !== '10' &&
        'the line lacks the voice mail that is billed',
    ],
    // Each of these writes can be looked up, so one that an operator is asked about did not happen.
    resolution: () => ({ happened: false }),
  });
}

const isOpen = ({ status }) => status === 'scheduled' || status === 'running';

/** The line's own run only waits, so an open operation is at work once the index shows a run of its own. */
async function isAtWork({ temporal }, person) {
  const open = (await person.operations()).find(isOpen);
  if (!open) return true;
  const options = lineRunOptions(open.operation.subscription);
  const run = await temporal.workflow
    .getHandle(options.workflowId)
    .describe()
    .catch((error) => (error.name === 'WorkflowNotFoundError' ? undefined : Promise.reject(error)));
  // What the sweep would do, minutes later, for a line whose run was stopped.
  if (run?.status.name !== 'RUNNING') {
    await requestId.run(person.requestId, () =>
      temporal.workflow.signalWithStart('mobileLine', { ...options, signal: 'wake' }),
    );
  }
  const query = `WorkflowId STARTS_WITH "${options.workflowId}-" AND ExecutionStatus = "Running"`;
  return (await temporal.workflow.count(query)).count > 0;
}

/** A change to a live line. The holdings gain the line's `operations`, newest first. */
export function change(name, { ask, before, hasEffect, judge, ...more }) {
  return {
    name,
    cachedCalls,
    settings: { SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' },
    meetsCron: true,
    async prepare(stack) {
      const person = await seedSubscriber(stack);
      const { holdings } = person;
      person.operations = () => stack.store.lineOperations.list(person.serviceId);
      person.holdings = async () => ({
        operations: await person.operations(),
        mails: await person.mail(),
        ...(await holdings()),
      });
      await before?.(stack, person);
      return person;
    },

    /** A customer asks again only after a failure. */
    async start(stack, person) {
      const [last] = await person.operations();
      if (!last || last.status === 'failed') await ask(person, stack);
      await until(() => isAtWork(stack, person));
    },

    isDone: (held, person) => held.operations[0]?.status === 'completed' && hasEffect(held, person),
    judge: (held, person, stuck) => [
      ...judge(held, person, stuck),
      held.operations.some(({ status }) => status === 'completed') &&
        !hasEffect(held, person) &&
        'an operation is completed, but the providers do not show it',
      // A mail whose reply is lost is sent again, and mailboxes know it by its Message-ID.
      new Set(held.mails.filter(({ subject }) => subject.endsWith('failed')).map((mail) => mail.messageId))
        .size > held.operations.filter(({ status }) => status === 'failed').length &&
        'duplicate: a failure was mailed twice',
      !stuck && held.operations.some(isOpen) && 'an operation is left open',
    ],
    resolution: () => ({ happened: false }),
    ...more,
  };
}

export const post = (kind, bodyOf) => (person) => person.api.post(`${person.sim}/${kind}`, bodyOf(person));

/** A change that is complete has had one invoice for `amount`, or below 0 one credit. No change has more. */
export function settledOnce({ operations, invoices, credits, transactions }, amount, newAddOn) {
  // The cron may invoice a new add-on's first month, which then needs no settlement.
  const isForAddOn = ({ type, relid }) => type === 'Hosting' && relid === newAddOn?.id;
  const booked = [
    ...invoices
      .filter(({ notes, items }) => notes.startsWith('Settlement') || items.some(isForAddOn))
      .map(({ subtotal, tax }) => subtotal + tax),
    ...credits.filter((credit) => credit.amount > 0).map((credit) => -credit.amount),
  ];
  const isComplete = operations.some(({ status }) => status === 'completed');
  return [
    booked.length > 1 && `duplicate: it was settled with ${booked.join(' and ')}`,
    transactions.length > 1 && `duplicate: ${transactions.length} charges`,
    (isComplete || booked.length > 0) &&
      booked[0] !== amount &&
      `it was settled with ${booked[0]}, not ${amount}`,
  ];
}

/** A renewal that WHMCS refuses to cancel is paid with credit, and never by the card. */
const hasEnded = ({ lines, services, invoices, transactions }) =>
  lines[0].state === 'obsolete' &&
  services[0].status !== 'Active' &&
  invoices[0].status !== 'Unpaid' &&
  transactions.length === 0;

const addRenewalInvoice = (stack, { whmcsClientId, serviceId }) =>
  stack.sandbox.http.post('/sandbox/whmcs/invoices', {
    userid: whmcsClientId,
    duedate: '2099-01-01',
    items: [
      {
        type: 'Hosting',
        relid: serviceId,
        amount: 4500,
        description: period(monthsAfter(today(), 1), monthsAfter(today(), 2)),
      },
    ],
  });

/** Resolves once the index shows the hint's run. */
async function hint(stack, person, event) {
  const query = `WorkflowId STARTS_WITH "line-${person.serviceId}-hint-"`;
  const runs = async () => (await stack.temporal.workflow.count(query)).count;
  const earlier = await runs();
  await hintAbout(stack, person, event);
  await until(async () => (await runs()) > earlier);
}

const suspension = (name, status, event) => ({
  name,
  cachedCalls,
  prepare: (stack) => seedSubscriber(stack, { service: { status } }),
  start: (stack, person) => hint(stack, person, event),
  isDone: ({ cases }) => cases.length > 0,
  judge: ({ cases, lines }) => [
    cases.length > 1 && `duplicate: ${cases.length} Cases`,
    lines[0].state !== 'active' && 'the line was ended',
  ],
});

/** Staff take a line from its owner, and give it to a new service. */
const assignment = {
  name: 'assign-line',
  cachedCalls,
  async prepare(stack) {
    const person = await seedSubscriber(stack);
    ok(await person.api.get(person.sim));
    const plan = { clientid: person.whmcsClientId, sku: 'SIM-DATA-VOICE-50GB' };
    person.heirId = await addService(stack, plan);
    followOwners(stack, person);
    return person;
  },
  async start({ temporal }, { requestId: id, msisdn, heirId }) {
    const run = await requestId.run(id, () =>
      temporal.workflow.start('assignLine', {
        workflowId: assignmentWorkflowId(heirId),
        workflowIdConflictPolicy: 'USE_EXISTING',
        taskQueue: TASK_QUEUES.workflows,
        args: [{ number: msisdn, serviceId: heirId }],
      }),
    );
    const query = `RunId = "${run.firstExecutionRunId}"`;
    await until(async () => (await temporal.workflow.count(query)).count > 0);
  },
  isDone: ({ owners, services }, { heirId, msisdn }) =>
    owners[0].serviceId === heirId && services.find(({ id }) => id === heirId).notes.includes(msisdn),
  judge: ({ owners, lines }) => [
    owners.length > 2 && 'duplicate: the line was assigned twice',
    owners[0].endReason && 'the line has no owner',
    lines[0].state !== 'active' && 'the line was ended',
  ],
};

export const flows = [
  activation('port-in', 'eSIM', true, '/mvno/esim/addAcnt/'),
  activation('physical-sim', 'Physical SIM', false, '/master/addAcnt/'),
  activation('physical-port-in', 'Physical SIM', true, '/mvno/semiblack/addAcnt/'),

  change('top-up', {
    undoneBy: refuses('/master/addSpec/'),
    async ask(person) {
      const key = { 'idempotency-key': `try-${(await person.operations()).length}` };
      return person.api.post(`${person.sim}/top-up`, { quotaMb: 1025 }, key);
    },
    hasEffect: ({ lines }) => lines[0].quotaAdditions[0]?.quota === '1025',
    judge({ lines, clients, invoices, transactions, operations }, _, stuck) {
      const added = lines[0].quotaAdditions.length;
      const spent = sum(transactions, 'amountin') - Number(clients[0].credit);
      return [
        added > 1 && `duplicate: the quota was added ${added} times`,
        (spent > 1000 || spent < 0) && `duplicate: the customer has spent ¥${spent}`,
        invoices.length > operations.length && 'duplicate: an operation made two invoices',
        added > 0 && spent < 1000 && 'the quota was added, but not paid for',
        added > 0 && operations[0].status === 'failed' && 'a failed top-up added its quota',
        !stuck && added === 0 && spent > 0 && 'the customer paid for nothing',
        !stuck && invoices.some(({ status }) => status === 'Unpaid') && 'an invoice is left Unpaid',
      ];
    },
  }),

  change('change-plan', {
    undoneBy: refuses('/mvno/changePlan/'),
    ask: post('change-plan', () => ({ newPlanCode: 'PASI_10G', ...now() })),
    hasEffect: ({ lines, services }) =>
      lines[0].planCode === 'PASI_10G' && services[0].recurringamount === 2100,
    judge: (held, _, stuck) => [
      ...settledOnce(held, 2100 - 4500),
      !stuck &&
        (held.lines[0].planCode === 'PASI_10G') !== (held.services[0].pid === 212) &&
        'Freebit and WHMCS have different plans',
    ],
  }),

  change('features', {
    undoneBy: refuses('/mvno/contractline/change/'),
    ask: post('features', () => ({ voiceMailEnabled: true, networkType: '5G' })),
    hasEffect: ({ lines: [line] }) => line.talkOption.voiceMail === '10' && line.contractLine === '5G',
    judge: ({ lines: [line], services, ...held }, _, stuck) => [
      ...settledOnce(held, 300, services[1]),
      services.length > 2 && `duplicate: ${services.length - 1} add-ons`,
      !stuck &&
        (line.talkOption.voiceMail === '10') !== (services[1]?.status === 'Active') &&
        'voice mail and its add-on differ',
      line.contractLine === '5G' &&
        line.talkOption.voiceMail !== '10' &&
        'the network type went before the voice options',
    ],
  }),

  change('reissue', {
    undoneBy: refuses('/mvno/esim/addAcnt/'),
    before: (_, person) => (person.newEid = newEid()),
    ask: post('reissue-esim', ({ newEid }) => ({ newEid })),
    hasEffect: ({ lines: [line], services }, { newEid }) =>
      line.eid === newEid && services[0].notes.includes(`*${line.iccid.slice(-4)}`),
    judge: ({ lines: [line], operations }, { newEid }) => [
      line.reissues > 1 && `duplicate: ${line.reissues} reissues`,
      line.eid === newEid && operations[0].status === 'failed' && 'a failed reissue replaced the eSIM',
    ],
  }),

  change('cancel', {
    undoneBy: refuses('/master/cnclAcnt/'),
    before: addRenewalInvoice,
    ask: post('cancel', now),
    hasEffect: hasEnded,
    judge: ({ lines, services, credits }, _, stuck) => [
      credits.filter(({ amount }) => amount > 0).length > 1 && 'duplicate: two credits',
      lines[0].state === 'active' &&
        services[0].status !== 'Active' &&
        'billing has ended while the line lives',
      !stuck &&
        lines[0].state !== 'active' &&
        services[0].status === 'Active' &&
        'an ended line is still billed',
    ],
  }),

  change('terminate', {
    async before(stack, person) {
      await addRenewalInvoice(stack, person);
      await person.editService({ status: 'Terminated' });
    },
    ask: (person, stack) => hint(stack, person, 'ServiceTerminated'),
    hasEffect: hasEnded,
    judge: () => [],
  }),

  suspension('suspend', 'Suspended', 'ServiceSuspended'),
  suspension('unsuspend', 'Active', 'ServiceUnsuspended'),
  assignment,
];
