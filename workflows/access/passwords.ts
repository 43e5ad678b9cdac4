import { workflowInfo } from '@temporalio/workflow';
import { supervise } from '../runtime/index.ts';
import { recordAudit } from '../steps.ts';
import { mail } from './steps.ts';

interface ResetRequest {
  email: string;
  emailHash: string;
  /** The portal's page that takes the token. */
  pageUrl: string;
  ip?: string;
}

/** Runs for any address, and mails a link only if it has a user. */
export function passwordReset({ email, emailHash, pageUrl, ip }: ResetRequest): Promise<void> {
  return supervise('customerWaiting', async () => {
    const id = workflowInfo().workflowId;
    const userId = await mail.sendResetLink(email, pageUrl, id);
    await recordAudit({ id, action: 'password-reset-requested', userId, subject: emailHash, ip });
  });
}

/** Lets a user notice a change of password that they did not make. */
export function passwordNotice(email: string): Promise<void> {
  return supervise('customerWaiting', () => mail.sendPasswordNotice(email, workflowInfo().workflowId));
}
