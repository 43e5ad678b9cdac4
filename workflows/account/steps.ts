// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AddressActivities } from '../../activities/account/address.ts';
import type { CustomerRequestActivities } from '../../activities/account/requests.ts';
import { proxySteps } from '../runtime/index.ts';

export const salesforce = proxySteps<CustomerRequestActivities>('salesforce', {
  clearEligibility: "Clear the Account's eligibility",
  findOpenRequest: 'Look for an open Case that asks the same',
});

export const whmcs = proxySteps<AddressActivities>('whmcs', { writeAddress: 'Write the address to WHMCS' });
