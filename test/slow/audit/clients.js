import { after, withLogin, withMigratedLine, withoutLogin } from './customers.js';

export const healthy = {
  'credit that a plan will use up': after(withMigratedLine, (person) => person.editClient({ credit: 500 })),
  'a client that was merged into another, with its line': async (stack) => {
    const [person, heir] = await Promise.all([withMigratedLine(stack, withoutLogin), withLogin(stack)]);
    await person.staff('post', `whmcs/clients/${person.whmcsClientId}/merge`, { into: heir.whmcsClientId });
    return heir;
  },
};

export const faults = [
  {
    name: 'credit that no service will use',
    kind: 'credit-unused',
    hook: 'InvoiceCancelled',
    customer: after(withLogin, (person) => person.addService({ status: 'Cancelled' })),
    plant: (person) => person.editClient({ credit: 1200 }),
    mend: (person) => person.editClient({ credit: 0 }),
    names: () => ['credit of 1200', 'cancelled unpaid: only remove it'],
  },
  {
    name: 'a Closed client with a billed service',
    kind: 'closed-client-served',
    hook: 'ClientEdited',
    customer: after(withoutLogin, (person) => person.addService({})),
    plant: (person) => person.editClient({ status: 'Closed' }),
    mend: (person) => person.editClient({ status: 'Active' }),
  },
  {
    name: 'a deleted Account',
    kind: 'account-lost',
    customer: withLogin,
    plant: ({ staff, sfAccountId }) => staff('delete', `salesforce/Account/${sfAccountId}`),
    async mend({ stack, email, whmcsClientId }) {
      const sfAccountId = await stack.sandbox.create('Account', { LastName: '山田', PersonEmail: email });
      await stack.db.mapping.update({ where: { whmcsClientId }, data: { sfAccountId } });
    },
  },
];
