// This area's activities, declared once, each with the label that it shows in Web UI.
import type { LoginActivities } from '../../activities/desk/logins.ts';
import type { RelinkAccountActivities, RelinkClientActivities } from '../../activities/desk/relink.ts';
import type {
  AccountSearchActivities,
  ClientSearchActivities,
  LocalSearchActivities,
} from '../../activities/desk/search.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<LocalSearchActivities & LoginActivities>('workflows', {
  searchLogins: 'Look for the login',
  moveLogin: 'Move the login, and end its sessions',
  eraseLogin: 'Erase the login',
  liftLocks: 'Lift the locks and limits',
});

export const salesforce = proxySteps<AccountSearchActivities & RelinkAccountActivities>('salesforce', {
  searchAccounts: 'Look for the customer in Salesforce',
  checkNewAccount: 'Check the Account',
  updateAccountLinks: "Give the Account the login's client and email",
});

export const whmcs = proxySteps<ClientSearchActivities & RelinkClientActivities>('whmcs', {
  searchClients: 'Look for the customer in WHMCS',
  checkNewClient: 'Check the WHMCS client and its email',
});
