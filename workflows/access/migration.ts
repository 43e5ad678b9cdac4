import type { BillingClient } from '../../domain/billing.ts';
import type { Applicant, MigrationRequest } from '../../domain/customer.ts';
import { truncate } from '../../domain/text.ts';
import { inBackground, supervise } from '../runtime/index.ts';
import { enrol, linkAccount, recordUser } from './enrolment.ts';
import { portal, whmcs } from './steps.ts';

/** Gives an existing WHMCS client an Account and a portal user. The client is never undone. Returns the user's id. */
export function migration(request: MigrationRequest): Promise<string> {
  return supervise('customerWaiting', async () => {
    // The customer number is the client's, so only staff can mend an unknown one.
    const user = await enrol(
      request,
      ['ACCOUNT_CONFLICT', 'UNKNOWN_CUSTOMER_NUMBER'],
      async (undo, attempt) => {
        const client = await whmcs.readClientToMigrate(request.applicant.email);
        const applicant = { ...applicantFrom(client), ...request.applicant };
        const trustedNumber = request.trustsNumber ? applicant.sfNumber : undefined;
        const { id: sfAccountId, customerNumber } = await linkAccount(
          applicant,
          attempt,
          client.id,
          trustedNumber,
        );

        undo(() => portal.deleteUser(attempt));
        const mapping = { sfAccountId, whmcsClientId: client.id };
        const userId = await portal.createUser({ ...request, applicant }, mapping, attempt);
        return { ...mapping, userId, customerNumber };
      },
    );

    const { whmcsClientId, customerNumber } = user;
    if (customerNumber) inBackground(() => whmcs.setCustomerNumber(whmcsClientId, customerNumber));
    recordUser(request, user, 'Migrated');
    return user.userId;
  });
}

/** WHMCS holds longer names than Salesforce does, and a customer number as staff typed it. */
const applicantFrom = ({
  email,
  firstName,
  lastName,
  phone,
  address,
  customerNumber,
}: BillingClient): Applicant => ({
  email,
  firstName: truncate(firstName, 40),
  lastName: truncate(lastName, 80),
  phone,
  address,
  sfNumber: customerNumber?.normalize('NFKC').trim().toUpperCase(),
});
