// The activities, declared once, each with the label that it shows in Web UI.
import type { AccountActivities } from '../activities/accounts.ts';
import type { BillingClientActivities } from '../activities/billing-clients.ts';
import type { BillingOrderActivities } from '../activities/billing-orders.ts';
import type { LineActivationActivities } from '../activities/line-activation.ts';
import type { MailActivities } from '../activities/mail.ts';
import type { OrderPlacementActivities } from '../activities/order-placement.ts';
import type { OrderStatusActivities } from '../activities/order-status.ts';
import type { UserActivities } from '../activities/users.ts';
import { steps } from './runtime/step.ts';

export const portal = {
  ...steps<UserActivities>('workflows', {
    hasUser: 'Look for a portal user',
    createUser: 'Create the portal user',
    deleteUser: 'Undo: delete the portal user',
    recordAudit: 'Write the audit record',
  }),
};

export const salesforce = {
  ...steps<AccountActivities>('salesforce', {
    findAccounts: 'Look for a Salesforce Account',
    findOrCreateAccount: 'Find or create the Salesforce Account',
    flagAccount: 'Flag the Account as a portal user',
    openCase: 'Open a Case',
  }),
  ...steps<OrderPlacementActivities>('salesforce', {
    priceCart: 'Check and price the cart',
    createOrder: 'Create the Order in Salesforce',
    withdrawOrder: 'Withdraw the Order',
  }),
  ...steps<OrderStatusActivities>('salesforce', {
    readOrder: 'Read the Order from Salesforce',
    markActivating: 'Mark the Order Activating',
    markNotStarted: 'Mark the Order Not Started',
    markFailed: 'Mark the Order Failed',
    markActivated: 'Mark the Order Activated',
  }),
};

export const whmcs = {
  ...steps<BillingClientActivities>('whmcs', {
    findClient: 'Look for a WHMCS client',
    createClient: 'Create the WHMCS client',
    deactivateClient: 'Undo: set the WHMCS client Inactive',
  }),
  ...steps<BillingOrderActivities>('whmcs', {
    readStanding: "Read the client's pay methods, address and services",
    hasPayMethod: 'Check the pay method',
    addOrder: 'Add the order to WHMCS',
    cancelOrder: 'Undo: cancel the WHMCS order and its invoice',
    acceptOrder: 'Accept the WHMCS order',
    storeLine: 'Store the line on the WHMCS service',
  }),
};

export const freebit = {
  ...steps<LineActivationActivities>('freebit', {
    requestLine: 'Activate the line at Freebit',
    findLine: 'Read the line at Freebit',
  }),
};

export const mail = {
  ...steps<MailActivities>('mail', {
    sendCode: 'Mail a code',
    sendWelcome: 'Mail the welcome',
    sendPayMethodNeeded: 'Mail the customer to add a card',
    sendActivated: 'Mail the activation notice',
    sendEsimActivated: 'Mail the eSIM notice',
  }),
};
