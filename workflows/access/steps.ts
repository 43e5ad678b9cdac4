// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AccountActivities } from '../../activities/access/accounts.ts';
import type { BillingClientActivities } from '../../activities/access/billing-clients.ts';
import type { AccessMailActivities } from '../../activities/access/mail.ts';
import type { UserActivities } from '../../activities/access/users.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<UserActivities>('workflows', {
  hasUser: 'Look for a portal user',
  createUser: 'Create the portal user',
  deleteUser: 'Undo: delete the portal user',
});

export const salesforce = proxySteps<AccountActivities>('salesforce', {
  findAccounts: 'Look for a Salesforce Account',
  findOrCreateAccount: 'Find or create the Salesforce Account',
  findOrCreateLead: "Find or create the guest's Account",
  replaceLeadDetails: "Replace what a guest typed with the owner's details",
  findAccountByNumber: 'Look up the customer number',
  flagAccount: 'Flag the Account as a portal user',
});

export const whmcs = proxySteps<BillingClientActivities>('whmcs', {
  findClient: 'Look for a WHMCS client',
  isOldEmail: "Check that the user's WHMCS client still has this email",
  readClientToMigrate: 'Read the WHMCS client',
  setCustomerNumber: 'Give the WHMCS client a customer number, if it has none',
  createClient: 'Create the WHMCS client',
  deactivateClient: 'Undo: set the WHMCS client Inactive',
});

export const mail = proxySteps<AccessMailActivities>('mail', {
  sendCode: 'Mail a code',
  sendSignInCode: 'Mail a sign-in code',
  sendResetLink: 'Mail a reset link, if the user exists',
  sendPasswordNotice: 'Mail that the password was changed',
  sendWelcome: 'Mail the welcome',
});
