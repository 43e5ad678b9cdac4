import { after, withLogin, withMigratedLine, withoutLogin } from './customers.js';

export const healthy = {
  'a client that was merged into another, with its line': async (stack) => {
    const [person, heir] = await Promise.all([withMigratedLine(stack, withoutLogin), withLogin(stack)]);
    await person.staff('post', `whmcs/clients/${person.whmcsClientId}/merge`, { into: heir.whmcsClientId });
    return heir;
  },
};

export const faults = [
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
