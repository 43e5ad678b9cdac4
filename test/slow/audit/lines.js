import { newEid } from '../../support/customers.js';
import { after, SIM_PLAN, withLogin, withMigratedLine, withOrderedLine, withoutLogin } from './customers.js';

const portOut = (person) => person.editLine({ state: 'obsolete' });
const setStatus = (status) => (person) => person.editService({ status });
const end = (person) => Promise.all([portOut(person), setStatus('Terminated')(person)]);
const numberAndService = ({ msisdn, serviceId }) => [msisdn, `service ${serviceId}`];

export const healthy = {
  'a line that ended with its service': after(withMigratedLine, end),
  'a Suspended service': after(withMigratedLine, setStatus('Suspended')),
  'an add-on that names the line': after(withMigratedLine, async (person) => {
    await person.editLine({ talkOption: { voiceMail: '10' } });
    await person.addService({ name: 'Voice mail', domain: person.msisdn });
  }),
  "an ended service whose number is now another customer's": async (stack) => {
    const [{ msisdn }, person] = await Promise.all([withMigratedLine(stack), withLogin(stack)]);
    await person.addService({ sku: SIM_PLAN, domain: msisdn, status: 'Terminated' });
    return person;
  },
};

const OF_ANY_LINE = [
  { name: 'ported out', kind: 'line-ended', plant: portOut, mend: setStatus('Terminated') },
  {
    name: 'marked as Fraud',
    kind: 'line-unbilled',
    hook: 'ServiceEdited',
    plant: setStatus('Fraud'),
    mend: setStatus('Active'),
  },
  {
    name: 'terminated, with nothing left to name the number',
    kind: 'line-unbilled',
    plant: (person) => person.editService({ status: 'Terminated', notes: 'Left in May', domain: '' }),
    mend: portOut,
  },
  {
    name: 'whose service is deleted',
    kind: 'line-unbilled',
    hook: 'ServiceDeleted',
    plant: ({ staff, serviceId }) => staff('delete', `whmcs/services/${serviceId}`),
    mend: portOut,
  },
];

const withClientOnly = (stack) => withMigratedLine(stack, withoutLogin);

export const faults = [
  ...OF_ANY_LINE.flatMap(({ name, ...fault }) => [
    { ...fault, name: `an ordered line ${name}`, customer: withOrderedLine, names: numberAndService },
    { ...fault, name: `a migrated line ${name}`, customer: withMigratedLine, names: numberAndService },
  ]),
  {
    name: 'a line whose service is Completed',
    kind: 'line-unbilled',
    customer: withClientOnly,
    plant: setStatus('Completed'),
    mend: setStatus('Active'),
  },
  {
    name: 'a line whose client is closed',
    kind: 'line-unbilled',
    hook: 'ClientClosed',
    customer: withClientOnly,
    plant: ({ staff, whmcsClientId }) => staff('post', `whmcs/clients/${whmcsClientId}/close`),
    mend: portOut,
    names: numberAndService,
  },
  {
    name: 'a line whose client is deleted',
    kind: 'line-unbilled',
    hook: 'ClientDeleted',
    customer: withClientOnly,
    plant: ({ staff, whmcsClientId }) => staff('delete', `whmcs/clients/${whmcsClientId}`),
    mend: portOut,
  },
  {
    name: 'an ended service that is billed again',
    kind: 'line-ended',
    customer: after(withMigratedLine, end),
    plant: setStatus('Active'),
    mend: setStatus('Cancelled'),
  },
  {
    name: 'a SIM plan that names no number',
    kind: 'line-missing',
    customer: withLogin,
    plant: async (person) => (person.serviceId = await person.addService({ sku: SIM_PLAN })),
    mend: setStatus('Cancelled'),
  },
  {
    name: 'a second plan for one line',
    kind: 'line-contested',
    customer: withMigratedLine,
    plant: async (person) =>
      (person.rivalId = await person.addService({ sku: SIM_PLAN, domain: person.msisdn })),
    mend: (person) => person.editService({ status: 'Cancelled' }, person.rivalId),
  },
  {
    name: 'a number that is live on another SIM',
    kind: 'line-unowned',
    customer: withMigratedLine,
    plant: (person) => person.editLine({ eid: newEid() }),
    mend: end,
    names: numberAndService,
  },
];
