// This area's activities, declared once, each with the label that it shows in Web UI.
import type { BillingOrderActivities } from '../../activities/orders/billing-orders.ts';
import type { FirstInvoiceActivities } from '../../activities/orders/first-invoice.ts';
import type { OrderMailActivities } from '../../activities/orders/mail.ts';
import type { OrderPlacementActivities } from '../../activities/orders/order-placement.ts';
import type { OrderStatusActivities } from '../../activities/orders/order-status.ts';
import { proxySteps } from '../runtime/index.ts';

export const salesforce = {
  ...proxySteps<OrderPlacementActivities>('salesforce', {
    priceCart: 'Check and price the cart',
    createOrder: 'Create the Order in Salesforce',
    withdrawOrder: 'Withdraw the Order',
  }),
  ...proxySteps<OrderStatusActivities>('salesforce', {
    readOrder: 'Read the Order from Salesforce',
    markActivating: 'Mark the Order Activating',
    markNotStarted: 'Mark the Order Not Started',
    markFailed: 'Mark the Order Failed',
    markActivated: 'Mark the Order Activated',
    markDone: 'Give the Order its done status',
  }),
};

export const whmcs = proxySteps<BillingOrderActivities & FirstInvoiceActivities>('whmcs', {
  readStanding: "Read the client's pay methods, address and services",
  hasPayMethod: 'Check the pay method',
  addOrder: 'Add the order to WHMCS',
  cancelOrder: 'Undo: cancel the WHMCS order and its invoice, and end the hold on charges',
  acceptOrder: 'Accept the WHMCS order',
  collectFirstInvoice: 'Charge or mail the invoice, and end the hold',
  readInvoiceNumber: "Read the invoice's number",
  storeLine: 'Store the line on the WHMCS service',
});

export const mail = proxySteps<OrderMailActivities>('mail', {
  sendPayMethodNeeded: 'Mail the customer to add a card',
  sendFailed: 'Mail that the order has failed',
  sendClosed: 'Mail that the order was rejected or cancelled',
  sendActivated: 'Mail the activation notice',
  sendEsimActivated: 'Mail the eSIM notice',
});
