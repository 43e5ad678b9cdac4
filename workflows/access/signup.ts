import type { SignupRequest } from '../../domain/customer.ts';
import { processIds } from '../../domain/ids.ts';
import { ATTENDED, supervise } from '../runtime/supervise.ts';
import { optional, saga } from '../saga.ts';
import { mail, portal, salesforce, whmcs } from './steps.ts';

/** Gives a verified person an Account, a WHMCS client and a portal user. Returns the user's id. */
export function signup(request: SignupRequest): Promise<string> {
  const { applicant, emailHash } = request;
  return supervise(ATTENDED, async () => {
    const { userId, sfAccountId, whmcsClientId } = await saga(
      processIds.signup(emailHash),
      async (undo, attempt) => {
        const account = await salesforce.findOrCreateAccount(applicant, attempt);

        undo(() => whmcs.deactivateClient(applicant.email, attempt));
        const whmcsClientId = await whmcs.createClient(applicant, account.customerNumber, attempt);

        undo(() => portal.deleteUser(attempt));
        const mapping = { sfAccountId: account.id, whmcsClientId };
        return { ...mapping, userId: await portal.createUser(request, mapping, attempt) };
      },
    );

    optional(() => salesforce.flagAccount(sfAccountId, { source: 'New Signup', whmcsClientId }));
    optional(() => mail.sendWelcome(userId, applicant));
    optional(() =>
      portal.recordAudit({ id: `signup-${userId}`, action: 'signup', userId, subject: emailHash }),
    );
    return userId;
  });
}
