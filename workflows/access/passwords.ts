import { patched, workflowInfo } from '@temporalio/workflow';
import { catchFault, supervise, withPolicy } from '../runtime/index.ts';
import { recordAudit } from '../steps.ts';
import { mail, whmcs } from './steps.ts';

interface ResetRequest {
  email: string;
  emailHash: string;
  /** The portal's page that takes the token. */
  pageUrl: string;
  ip?: string;
}

/** Runs for any address, and mails a link only if it has a user, whose WHMCS client still has that address. */
export function passwordReset({ email, emailHash, pageUrl, ip }: ResetRequest): Promise<void> {
  return supervise('customerWaiting', async () => {
    const id = workflowInfo().workflowId;
    if (patched('present-email') && (await isOldEmail(email)))
      return recordAudit({ id, action: 'old-email-refused', subject: emailHash, ip });
    const userId = await mail.sendResetLink(email, pageUrl, id);
    await recordAudit({ id, action: 'password-reset-requested', userId, subject: emailHash, ip });
  });
}

/** False if WHMCS cannot say. The API asks it again when the link is used. */
async function isOldEmail(email: string): Promise<boolean> {
  let isOld = false;
  await catchFault(async () => (isOld = await withPolicy('quickUpdate', () => whmcs.isOldEmail(email))));
  return isOld;
}

/** Lets a user notice a change of password that they did not make. */
export function passwordNotice(email: string): Promise<void> {
  return supervise('customerWaiting', () => mail.sendPasswordNotice(email, workflowInfo().workflowId));
}
