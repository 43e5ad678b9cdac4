import { eligibilityCase } from '../../domain/account/cases.ts';
import type { SignupRequest } from '../../domain/customer.ts';
import { inBackground, supervise } from '../runtime/index.ts';
import { enrol, linkAccount, recordUser } from './enrolment.ts';
import { openCase } from '../steps.ts';
import { mail, portal, whmcs } from './steps.ts';

/** Gives a verified person an Account, a WHMCS client and a portal user. Returns the user's id. */
export function signup(request: SignupRequest): Promise<string> {
  const { applicant, eligibilityKey } = request;
  return supervise('customerWaiting', async () => {
    const user = await enrol(request, ['ACCOUNT_CONFLICT'], async (undo, attempt) => {
      const account = await linkAccount(applicant, attempt);
      // Now, so that staff keep the lead if a later step fails.
      if (eligibilityKey)
        inBackground(() => openCase(eligibilityKey, eligibilityCase(account.id, applicant.address)));

      undo(() => whmcs.deactivateClient(applicant.email, attempt));
      const whmcsClientId = await whmcs.createClient(applicant, account.customerNumber, attempt);

      undo(() => portal.deleteUser(attempt));
      const mapping = { sfAccountId: account.id, whmcsClientId };
      return { ...mapping, userId: await portal.createUser(request, mapping, attempt) };
    });

    recordUser(request, user, 'New Signup');
    inBackground(() => mail.sendWelcome(user.userId, applicant));
    return user.userId;
  });
}
