import { booksOf } from '../../support/billing.js';
import { esimCart, placeOrder, sendApproval, VPN_CART } from '../../support/customers.js';
import { ok, settled } from '../../support/http.js';
import { APPROVALS_BY_HAND } from '../../support/orders.js';
import { seedCustomer } from '../../support/seed.js';

const sum = (records, field) => records.reduce((total, record) => total + Number(record[field]), 0);

/** Whether Salesforce, WHMCS and Freebit agree about a customer's one Order. */
export function judgeOrder(held, person, stuck) {
  const { sfOrders, sfItems, clients, orders, services, invoices, transactions, lines } = held;
  const [sfOrder] = sfOrders;
  const status = sfOrder.Activation_Status__c;
  const live = orders.filter((order) => order.status !== 'Cancelled');
  const isOwn = (invoice) => invoice.id === live[0]?.invoiceid;
  const duplicates = [
    sfOrders.length > 1 && `duplicate: ${sfOrders.length} Salesforce Orders`,
    live.length > 1 && `duplicate: ${live.length} live WHMCS orders`,
    lines.length > 1 && `duplicate: ${lines.length} lines`,
    Number(clients[0].credit) > (person.credit ?? 0) && 'duplicate: credit was returned twice',
    transactions.some(({ invoiceid }) => invoiceid !== live[0]?.invoiceid || live[0].status !== 'Active') &&
      'the card was charged for an order that is not accepted',
    transactions.length > 1 && `duplicate: ${transactions.length} charges`,
  ];
  if (stuck && status !== 'Failed') return duplicates;

  const spent = sum(invoices.filter(isOwn), 'credit');
  const orphans = [
    invoices.some((invoice) => !isOwn(invoice) && invoice.status === 'Unpaid') &&
      'an undone order left an Unpaid invoice',
    Number(clients[0].credit) + spent !== (person.credit ?? 0) && 'credit was not returned',
    clients[0].disableautocc && "the hold on the client's charges was left on",
  ];
  if (status !== 'Activated') {
    return [
      ...duplicates,
      ...orphans,
      status === 'Activating' && 'Salesforce is left at Activating',
      live.length > 0 && `Salesforce shows ${status}, but WHMCS has a live order`,
      lines.length > 0 && `Salesforce shows ${status}, but Freebit has a line`,
    ];
  }
  const active = services.filter((service) => service.status === 'Active');
  return [
    ...duplicates,
    ...orphans,
    live[0]?.status !== 'Active' && 'Salesforce shows Activated, but WHMCS has no Active order',
    sfOrder.WHMCS_Order_ID__c !== String(live[0]?.id) && 'Salesforce names another WHMCS order',
    sfOrder.Activation_Error_Code__c && 'an activated Order keeps its error',
    sfItems.some((item) => !active.some(({ id }) => String(id) === item.WHMCS_Service_ID__c)) &&
      'an item has no Active service',
    sfOrder.Order_Type__c === 'SIM' &&
      !active.some(({ notes }) => lines[0] && notes.includes(lines[0].account)) &&
      'no service holds the line',
  ];
}

/** The fulfilment of an Order that is placed and, in Salesforce, approved. `start` is the Flow's call. */
export function fulfilment(name, cartOf, { before, ...more } = {}) {
  return {
    name,
    settings: APPROVALS_BY_HAND,
    async prepare(stack) {
      const person = await seedCustomer(stack);
      const { sfOrderId, run } = await placeOrder(stack, person, cartOf(person));
      person.sfOrderId = sfOrderId;
      await before?.(stack, person);
      await run.untilStage('awaiting-approval');
      await stack.sandbox.approve(sfOrderId);
      return person;
    },
    start: (stack, person) => sendApproval(stack, person.sfOrderId, {}, person.api),
    isDone: ({ sfOrders }) => sfOrders[0].Activation_Status__c === 'Activated',
    judge: judgeOrder,
    meetsCron: true,
    resolution: ({ lines }) => ({ happened: lines.length > 0, msisdn: lines[0]?.account }),
    ...more,
  };
}

/** The placing of a cart that makes an Order of two items. */
const placing = (name, cart, prepare) => ({
  name,
  prepare,
  start: (_, person) => settled(() => person.api.post('/api/orders', cart, { 'idempotency-key': 'once' })),
  isDone: ({ sfOrders }) => sfOrders.length > 0,
  judge: ({ sfOrders, sfItems }) => [
    sfOrders.length > 1 && `duplicate: ${sfOrders.length} Salesforce Orders`,
    sfItems.length !== 2 * sfOrders.length && 'an Order lacks its items',
  ],
  isBystander: ({ type }) => type === 'orderFulfilment',
});

const INTERNET_CART = { orderType: 'Internet', skus: ['INTERNET-SILVER-HOME-1G', 'INTERNET-INSTALL-SINGLE'] };
const FREEBIT_REFUSES = { provider: 'freebit', operation: '/mvno/esim/addAcnt/', fault: 'refuse', times: 1 };

export const flows = [
  fulfilment('esim-order', esimCart, {
    undoneBy: FREEBIT_REFUSES,
    // Credit pays a part of the invoice at once, so that the undo has to both cancel and return.
    async before(stack, person) {
      person.credit = 1000;
      ok(
        await stack.sandbox.http.patch(`/sandbox/whmcs/clients/${person.whmcsClientId}`, {
          credit: person.credit,
        }),
      );
    },
  }),

  fulfilment('vpn-order', () => VPN_CART, {
    undoneBy: { provider: 'whmcs', operation: 'AddOrder', fault: 'refuse', times: 1 },
  }),

  // The two writes that other orders do not make.
  fulfilment('declined-order', () => VPN_CART, {
    settings: { ...APPROVALS_BY_HAND, SANDBOX_PROFILE: 'quantity-option' },
    onlyAt: ['UpdateClientProduct', 'CapturePayment', 'SendEmail'],
    async before(stack, person) {
      await booksOf(stack.sandbox, person.whmcsClientId).editCard({ answer: 'decline' });
      const [item] = (await person.holdings()).sfItems;
      await stack.sandbox.edit('OrderItem', item.Id, { ConfigOptions_JSON__c: '{"12":3}' });
    },
    judge: (held, person, stuck) => [
      ...judgeOrder(held, person, stuck),
      held.services.some(
        ({ status, configoptions }) => status === 'Active' && configoptions[0]?.value === '1',
      ) && 'an order was accepted with another quantity',
    ],
  }),

  placing('place-order', VPN_CART, seedCustomer),

  // These take turns by Account, under a workflow id of their own.
  placing('place-internet-order', INTERNET_CART, async (stack) => {
    const person = await seedCustomer(stack);
    await stack.sandbox.edit('Account', person.sfAccountId, { Internet_Eligibility__c: 'Home 1G' });
    return person;
  }),

  {
    name: 'withdraw-order',
    async prepare(stack) {
      const person = await seedCustomer(stack);
      return Object.assign(person, { sfOrderId: (await placeOrder(stack, person, VPN_CART)).sfOrderId });
    },
    start: (_, person) => settled(() => person.api.post(`/api/orders/${person.sfOrderId}/cancel`)),
    isDone: ({ sfOrders }) =>
      sfOrders[0].Status === 'Cancelled' || sfOrders[0].Activation_Error_Code__c === 'CANCELLED',
    judge: ({ orders }) => [orders.length > 0 && 'an Order that was never approved is billed'],
  },
];
