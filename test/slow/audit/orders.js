import { VPN_CART } from '../../support/customers.js';
import { ordersOn } from '../../support/orders.js';
import { after, withLogin, withOrderedVpn } from './customers.js';

export const healthy = {
  'an Order that waits for approval': async (stack) => (await ordersOn(stack).order()).customer,
  'an Order whose service has ended': after(withOrderedVpn, async (person) => {
    await person.editService({ status: 'Cancelled' });
    // To use up the credit for the days that were paid ahead.
    await person.addService({ sku: VPN_CART.skus[0] });
  }),
};

const ofOrder = (fault) => ({ customer: withOrderedVpn, names: ({ sfOrderId }) => [sfOrderId], ...fault });

export const faults = [
  {
    name: 'an Order left Activating with no run',
    kind: 'order-abandoned',
    plant: (person) => person.editOrder({ Activation_Status__c: 'Activating' }),
    mend: (person) => person.editOrder({ Activation_Status__c: 'Activated' }),
  },
  {
    name: 'a line that was activated for an Order that staff gave up',
    kind: 'line-unbilled',
    customer: withLogin,
    async plant(person) {
      const { sandbox, db } = person.stack;
      const failed = { AccountId: person.sfAccountId, Activation_Status__c: 'Failed' };
      const sfOrderId = await sandbox.create('Order', failed);
      const { account: msisdn } = await person.staff('post', 'freebit/lines', {});
      await db.lineOwnership.create({
        data: { msisdn, sfOrderId, attemptKey: sfOrderId, startedAt: new Date() },
      });
      Object.assign(person, { sfOrderId, msisdn });
    },
    mend: (person) => person.editLine({ state: 'obsolete' }),
  },
  {
    name: "an undone attempt's service",
    kind: 'order-stray',
    async plant(person) {
      const domain = `order-${person.sfOrderId.toLowerCase()}-g2.invalid`;
      person.strayId = await person.addService({ sku: VPN_CART.skus[0], domain });
    },
    mend: (person) => person.editService({ status: 'Cancelled' }, person.strayId),
  },
  {
    name: "an activated Order's service that is deleted",
    kind: 'order-unbilled',
    async plant(person) {
      for (const { id } of (await person.holdings()).services)
        await person.staff('delete', `whmcs/services/${id}`);
    },
    mend: (person) => person.editOrder({ Status: 'Cancelled' }),
  },
  {
    name: "an activated Order's service that is Pending",
    kind: 'order-pending',
    plant: (person) => person.editService({ status: 'Pending' }),
    mend: (person) => person.editService({ status: 'Active' }),
  },
  {
    name: 'a cancelled Order that is billed',
    kind: 'order-closed',
    plant: (person) => person.editOrder({ Status: 'Cancelled' }),
    mend: (person) => person.editOrder({ Status: 'Approved' }),
  },
].map(ofOrder);
