// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AddressActivities } from '../../activities/account/address.ts';
import type { CustomerRequestActivities } from '../../activities/account/requests.ts';
import { steps } from '../runtime/step.ts';

export const salesforce = steps<CustomerRequestActivities>('salesforce', {
  clearEligibility: "Clear the Account's eligibility",
  findOpenRequest: 'Look for an open Case that asks the same',
});

export const whmcs = steps<AddressActivities>('whmcs', { writeAddress: 'Write the address to WHMCS' });
