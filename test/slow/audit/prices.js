import { after, withLogin, withMigratedLine, withOrderedLine } from './customers.js';

const bill = (recurringamount) => (person) => person.editService({ recurringamount });
const service = ({ serviceId }) => [`service ${serviceId}`];

const withFamilyPlan = after(withMigratedLine, async (person) => {
  const { account } = await person.staff('post', 'freebit/lines', {});
  person.familyId = await person.addService({ sku: 'SIM-DATA-VOICE-50GB-FAMILY', domain: account });
});

const withVoiceMail = after(withMigratedLine, async (person) => {
  await person.editLine({ talkOption: { voiceMail: '10' } });
  person.addOnId = await person.addService({ sku: 'SIM-ADDON-VOICE-MAIL', domain: person.msisdn });
});

export const healthy = {
  'a plan with a staff discount': after(withOrderedLine, bill(4000)),
  'a family plan beside its main line': withFamilyPlan,
  'an option with its add-on': withVoiceMail,
  'an option on a plan that the catalog lacks': after(withVoiceMail, (person) =>
    person.editService({ pid: 1, name: 'Legacy plan', groupname: 'Internet' }),
  ),
  'a one-time fee that names the line': after(withMigratedLine, (person) =>
    person.addService({
      name: 'SIM activation fee',
      billingcycle: 'One Time',
      recurringamount: 0,
      domain: person.msisdn,
    }),
  ),
};

export const faults = [
  {
    name: 'a line that Freebit has on a smaller plan',
    kind: 'plan-apart',
    customer: withOrderedLine,
    plant: (person) => person.editLine({ planCode: 'PASI_5G' }),
    mend: (person) => person.editService({ sku: 'SIM-DATA-VOICE-5GB', recurringamount: 1500 }),
    names: service,
  },
  ...Object.entries({ 'more than its price': 4950, nothing: 0, "another size's price": 2100 }).map(
    ([name, amount]) => ({
      name: `a plan that bills ${name}`,
      kind: 'price-unexplained',
      customer: withMigratedLine,
      plant: bill(amount),
      mend: bill(4500),
      names: service,
    }),
  ),
  {
    name: 'a home phone with no Internet plan',
    kind: 'add-on-alone',
    customer: withLogin,
    plant: async (person) =>
      (person.serviceId = await person.addService({ sku: 'INTERNET-ADDON-HOME-PHONE' })),
    mend: (person) => person.editService({ status: 'Cancelled' }),
    names: service,
  },
  {
    name: 'an option whose add-on could be for either of two lines',
    kind: 'add-on-alone',
    customer: withFamilyPlan,
    async plant(person) {
      await person.editLine({ talkOption: { voiceMail: '10' } });
      person.addOnId = await person.addService({ sku: 'SIM-ADDON-VOICE-MAIL' });
    },
    mend: (person) => person.editService({ domain: person.msisdn }, person.addOnId),
    names: () => ['does not say which line'],
  },
  {
    name: 'a family plan with no main line',
    kind: 'family-plan-alone',
    customer: withMigratedLine,
    plant: (person) => person.editService({ sku: 'SIM-DATA-VOICE-50GB-FAMILY', recurringamount: 4200 }),
    mend: (person) => person.editService({ sku: 'SIM-DATA-VOICE-50GB', recurringamount: 4500 }),
    names: service,
  },
  {
    name: 'an option whose add-on has ended',
    kind: 'option-apart',
    customer: withVoiceMail,
    plant: (person) => person.editService({ status: 'Cancelled' }, person.addOnId),
    mend: (person) => person.editLine({ talkOption: { voiceMail: '20' } }),
    names: () => ['Voice mail is on'],
  },
];
