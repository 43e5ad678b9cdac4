import { atTheDesk, mergeByHand } from '../../support/desk.js';
import { seedCustomer } from '../../support/seed.js';

/** A workflow of the support desk. Its failure is an answer too, after which staff would try again. */
const deskFlow = (name, workflowType, action, { arrange, isChanged }) => ({
  name,
  async prepare(stack) {
    const person = await seedCustomer(stack);
    await arrange?.(stack, person);
    const auditRows = () => stack.db.auditEvent.count({ where: { userId: person.userId, action } });
    const { calls } = person;
    return Object.assign(person, {
      auditRows,
      isChanged: () => isChanged(stack.store, person),
      // The audit's check follows a second later, and its calls are no part of this flow.
      calls: async () => (await calls()).slice(0, person.callsByTheEnd),
    });
  },
  async start(stack, person) {
    await atTheDesk(stack, person, workflowType, { who: person.email }).catch(() => undefined);
    person.callsByTheEnd = (await person.calls()).length;
  },
  isDone: (_, person) => person.isChanged(),
  async judge(_, person) {
    const [isDone, rows] = [await person.isChanged(), await person.auditRows()];
    return [isDone !== rows > 0 && 'the change and its audit row disagree'];
  },
  isBystander: ({ type }) => type === 'checkCustomer',
});

export const flows = [
  deskFlow('relink', 'relinkLogin', 'login-relinked', {
    async arrange(stack, person) {
      person.heirId = await mergeByHand(stack, person);
      // So that the run has the Account to write to.
      await stack.sandbox.edit('Account', person.sfAccountId, {
        WHMCS_Client_ID__c: String(person.whmcsClientId),
      });
    },
    isChanged: async ({ users }, { userId, heirId }) =>
      (await users.findById(userId)).whmcsClientId === heirId,
  }),

  deskFlow('unlock', 'unlockLogin', 'unlocked', {
    arrange: (_, { api, email }) => api.post('/api/auth/request-password-reset', { email }),
    isChanged: async (store, { email }) => (await store.locks.of(store.pseudonym(email))).length === 0,
  }),

  deskFlow('close-login', 'closeLogin', 'login-closed', {
    isChanged: async ({ users }, { userId }) => !(await users.findById(userId)),
  }),
];
