// The steps that a signup and a migration share.
import { blockedSignupCase, foreignNumberCase } from '../../domain/access/cases.ts';
import type { Account, Applicant, Enrolment, Mapping } from '../../domain/customer.ts';
import type { ErrorCode } from '../../domain/errors.ts';
import { processIds, type Attempt } from '../../domain/ids.ts';
import { tokyoDate } from '../../domain/time.ts';
import { catchFault, inBackground, refusal, showAccount } from '../runtime/index.ts';
import { saga, type SagaSteps } from '../saga.ts';
import { openCase, recordAudit } from '../steps.ts';
import { salesforce } from './steps.ts';

export interface Enrolled extends Mapping {
  userId: string;
}

/** The one saga that an email has, whichever way it comes in. A refusal in `forStaff` also opens a Case. */
export async function enrol<T>(
  { emailHash, applicant: { email } }: Enrolment & { applicant: { email: string } },
  forStaff: ErrorCode[],
  steps: SagaSteps<T>,
): Promise<T> {
  const process = processIds.signup(emailHash);
  const enrolled = saga(process, steps);
  const fault = await catchFault(() => enrolled);
  if (fault && forStaff.includes(fault.code)) {
    // One a day, however often the customer tries.
    const key = `${process}.review.${tokyoDate(Date.now())}`;
    inBackground(() => openCase(key, blockedSignupCase(email, fault.detail)));
  }
  return enrolled;
}

/** The Account of the verified email. A customer number picks the Account only if staff alone can have written it. */
export async function linkAccount(
  applicant: Applicant,
  attempt: Attempt,
  whmcsClientId?: number,
  trustedNumber?: string,
): Promise<Account> {
  const { email, sfNumber } = applicant;
  const named = sfNumber ? await salesforce.findAccountByNumber(sfNumber) : undefined;
  if (sfNumber && !named)
    throw refusal('UNKNOWN_CUSTOMER_NUMBER', `No Account has the customer number ${sfNumber}.`);

  const account = await salesforce.findOrCreateAccount(applicant, attempt, whmcsClientId, trustedNumber);
  showAccount(account.id);
  if (account.isUnverifiedLead)
    inBackground(() => salesforce.replaceLeadDetails(account.id, applicant, attempt));
  if (named && named.id !== account.id) {
    const key = `customer-number-${named.id}-${account.id}`;
    inBackground(() => openCase(key, foreignNumberCase(email, account, named)));
  }
  return account;
}

/** Records a new user in Salesforce and in the audit table, without holding up the reply. */
export function recordUser(
  { emailHash }: Enrolment,
  { userId, sfAccountId, whmcsClientId }: Enrolled,
  source: 'New Signup' | 'Migrated',
): void {
  inBackground(() => salesforce.flagAccount(sfAccountId, { source, whmcsClientId }));
  inBackground(() => recordAudit({ id: `signup-${userId}`, action: 'signup', userId, subject: emailHash }));
}
