import { workflowInfo } from '@temporalio/workflow';
import type { Identity, Prefill } from '../../domain/customer.ts';
import { emptyTally } from '../../domain/access/verification.ts';
import {
  alertMisconfiguration,
  catchFault,
  supervise,
  toFailure,
  together,
  withPolicy,
} from '../runtime/index.ts';
import { takeGuesses } from './codes.ts';
import { mail, portal, salesforce, whmcs } from './steps.ts';

/** Proves that a person can read an email's inbox, and only then tells them what is known of that email. */
export function verification(email: string, tally = emptyTally()): Promise<void> {
  return supervise('customerWaiting', () =>
    takeGuesses(email, tally, {
      mailCode: (codeId, language) => mail.sendCode(email, workflowInfo().workflowId, codeId, language),
      onRightCode: () => identify(email),
    }),
  );
}

async function identify(email: string): Promise<Identity> {
  const [hasUser, client, [account, ...otherAccounts]] = await lookUp(email);
  if (hasUser) return { accountStatus: 'portal_exists' };
  if (client) return { accountStatus: 'whmcs_unmapped', prefill: prefillFrom(client) };
  if (otherAccounts.length > 0) return { accountStatus: 'sf_unmapped' };
  if (account) return { accountStatus: 'sf_unmapped', prefill: prefillFrom(account) };
  return { accountStatus: 'new_customer' };
}

async function lookUp(email: string) {
  const answers = withPolicy('quickUpdate', () =>
    together(portal.hasUser(email), whmcs.findClient(email), salesforce.findAccounts(email)),
  );
  const fault = await catchFault(() => answers);
  if (fault?.kind === 'misconfigured') alertMisconfiguration(fault);
  // A provider that refuses a look-up has said nothing about the customer, who may try again.
  if (fault?.kind === 'refused') throw toFailure({ ...fault, code: 'SERVICE_UNAVAILABLE' });
  return answers;
}

const prefillFrom = ({ firstName, lastName, phone, company, address }: Prefill): Prefill => ({
  firstName,
  lastName,
  phone,
  company,
  address,
});
