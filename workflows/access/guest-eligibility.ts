import { workflowInfo } from '@temporalio/workflow';
import { guestEligibilityCase } from '../../domain/access/cases.ts';
import type { Profile } from '../../domain/customer.ts';
import { showAccount, supervise } from '../runtime/index.ts';
import { openCase } from '../steps.ts';
import { salesforce } from './steps.ts';

/** Asks staff to check an address for someone who has proved nothing. Returns the Case's id. */
export function guestEligibility(guest: Profile): Promise<string> {
  return supervise('critical', async () => {
    const key = workflowInfo().workflowId;
    const accountId = await salesforce.findOrCreateLead(guest, key);
    if (accountId) showAccount(accountId);
    return openCase(key, guestEligibilityCase(guest, accountId));
  });
}
