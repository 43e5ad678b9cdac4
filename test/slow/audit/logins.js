import { atTheDesk, mergeByHand } from '../../support/desk.js';
import { withLogin, withoutLogin } from './customers.js';

const DAY = 86_400_000;

const relink = (person, changes) =>
  atTheDesk(person.stack, person, 'relinkLogin', { who: person.email, ...changes });

const placeDaysAgo = ({ stack, sfAccountId }, days) =>
  stack.sandbox.create('Order', {
    AccountId: sfAccountId,
    CreatedDate: new Date(Date.now() - days * DAY).toISOString(),
  });

async function withLoginThat(stack, change) {
  const person = await withLogin(stack);
  await change(person);
  return person;
}

export const healthy = {
  'an Order that has waited 29 days': (stack) => withLoginThat(stack, (person) => placeDaysAgo(person, 29)),
  'an email in capitals': (stack) =>
    withLoginThat(stack, ({ editClient, email }) => editClient({ email: email.toUpperCase() })),
  'a login whose client has left and is Closed': (stack) =>
    withLoginThat(stack, ({ editClient }) => editClient({ status: 'Closed' })),
};

export const faults = [
  {
    name: 'an email that staff changed',
    kind: 'email-changed',
    hook: 'ClientEdited',
    customer: withLogin,
    plant: ({ editClient, email }) => editClient({ email: `new-${email}` }),
    names: ({ email }) => [`new-${email}`],
    mend: (person) => relink(person, { email: `new-${person.email}` }),
  },
  {
    name: 'clients that staff merged by hand',
    kind: 'client-moved',
    customer: withLogin,
    plant: async (person) => (person.heirId = await mergeByHand(person.stack, person)),
    names: ({ heirId }) => [`names WHMCS client ${heirId}`],
    mend: (person) => relink(person, { client: person.heirId }),
  },
  {
    name: "a login's client that WHMCS merged away",
    kind: 'client-moved',
    hook: 'ClientMerged',
    customer: withLogin,
    async plant(person) {
      person.heir = await withoutLogin(person.stack);
      await person.staff('post', `whmcs/clients/${person.whmcsClientId}/merge`, {
        into: person.heir.whmcsClientId,
      });
    },
    mend: (person) => relink(person, { client: person.heir.whmcsClientId, email: person.heir.email }),
  },
  {
    name: 'an Order that nobody has reviewed in 30 days',
    kind: 'order-unreviewed',
    customer: withLogin,
    plant: async (person) => (person.sfOrderId = await placeDaysAgo(person, 31)),
    mend: ({ stack, sfOrderId }) => stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' }),
  },
];
