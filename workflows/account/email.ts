import { workflowInfo } from '@temporalio/workflow';
import { emptyTally } from '../../domain/access/verification.ts';
import type { EmailChange } from '../../domain/account/email-change.ts';
import { takeGuesses } from '../access/codes.ts';
import { supervise, together, withPolicy } from '../runtime/index.ts';
import { saga } from '../saga.ts';
import { followUp } from './follow-up.ts';
import { mail, portal, salesforce, whmcs } from './steps.ts';

/** Moves a customer to a new email in all three systems, or in none. */
export function changeEmail(change: EmailChange): Promise<void> {
  return supervise('customerWaiting', async () => {
    await portal.reserveEmail(change);
    const [{ client, owner }, account] = await withPolicy('quickCheck', () =>
      together(whmcs.checkEmailInWhmcs(change), salesforce.checkEmailInSalesforce(change)),
    );

    await saga(change.id, async (undo, attempt) => {
      if (client) {
        undo(() => whmcs.restoreClientEmail(change, client, attempt));
        await whmcs.setClientEmail(change, client, attempt);
      }
      if (owner) {
        undo(() => whmcs.restoreOwnerEmail(change, owner, attempt));
        await whmcs.setOwnerEmail(change, owner, attempt);
      }
      if (account) {
        undo(() => salesforce.restoreAccountEmail(change, account, attempt));
        await salesforce.setAccountEmail(change, account, attempt);
      }
      await portal.setLoginEmail(change, attempt);
    });

    await followUp(emailNotice, {
      workflowId: `${change.id}-notice`,
      args: [change.customer.email, change.newEmail],
      staticSummary: 'Tell the old address that the email was changed',
      sfAccountId: change.customer.sfAccountId,
    });
  });
}

/** The codes by which one user proves one new address. */
export function emailChangeCodes(newEmail: string, tally = emptyTally()): Promise<void> {
  const { workflowId } = workflowInfo();
  return supervise('customerWaiting', () =>
    takeGuesses(newEmail, tally, {
      mailCode: (codeId, language) => mail.sendEmailChangeCode(newEmail, workflowId, codeId, language),
    }),
  );
}

/** Lets a user notice a change of email that they did not make. */
export function emailNotice(oldEmail: string, newEmail: string): Promise<void> {
  return supervise('customerWaitingAllDay', () =>
    withPolicy('background', () => mail.sendEmailNotice(oldEmail, newEmail, workflowInfo().workflowId)),
  );
}
