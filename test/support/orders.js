import { esimCart, placeOrder, sendApproval } from './customers.js';
import { seedCustomer } from './seed.js';

export const NEW_ESIM = { provider: 'freebit', operation: '/mvno/esim/addAcnt/' };

/** No Flow and no events, so that each test says exactly which approvals arrive. */
export const APPROVALS_BY_HAND = { SANDBOX_FLOW: 'none', SF_EVENTS_ENABLED: 'false' };

/** Orders that are placed, or placed and approved, each by a customer of its own. */
export function ordersOn(stack) {
  async function order({ cart = esimCart, faults = [], before = undefined } = {}) {
    const customer = await seedCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, customer, cart(customer));
    for (const fault of faults) await customer.fault(fault);
    await before?.(customer);
    return {
      customer,
      sfOrderId,
      run,
      approve: () =>
        stack.sandbox.approve(sfOrderId).then(() => sendApproval(stack, sfOrderId, {}, customer.api)),
      sfOrder: async () => (await customer.holdings()).sfOrders[0],
      count: async (name) => (await customer.calls()).filter(({ operation }) => operation === name).length,
    };
  }

  async function approved(options) {
    const placed = await order(options);
    await placed.approve();
    return placed;
  }

  const alerts = async (text) =>
    (await stack.sandbox.mail(stack.env.MAIL_SUPPORT_CC)).filter((mail) =>
      `${mail.subject} ${mail.text}`.includes(text),
    );

  return { order, approved, alerts };
}
