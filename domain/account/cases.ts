import type { Service } from '../billing.ts';
import type { Address, NewCase } from '../customer.ts';
import { truncate } from '../text.ts';

export interface Case {
  id: string;
  caseNumber: string;
  accountId?: string;
  subject: string;
  description?: string;
  status?: string;
  priority?: string;
  isClosed: boolean;
  createdAt: string;
  lastUpdatedAt: string;
}

export type AccountCase = NewCase & { accountId: string };

export interface CaseRequest {
  /** Names this request, and so the Case that it makes, however often it is repeated. */
  requestId: string;
  newCase: AccountCase;
}

const ELIGIBILITY_SUBJECT = 'Internet eligibility check';

export const isEligibilityCase = ({ subject }: Case): boolean => subject.startsWith(ELIGIBILITY_SUBJECT);

export function eligibilityCase(accountId: string, address: Address): AccountCase {
  const { postcode, state, city, address1, address2 = '' } = address;
  const place = `〒${postcode} ${state} ${city} ${address1} ${address2}`.trim();
  return {
    accountId,
    origin: 'Portal Automation',
    subject: truncate(`${ELIGIBILITY_SUBJECT}: ${place}`, 255),
    description: `Please check which Internet offering this address can get, and set the Account's eligibility to that, or to Ineligible if there is none. Then close this Case.\n\n${place}`,
    checksAddress: address,
  };
}

export function cancellationCase(
  accountId: string,
  { id, productName }: Pick<Service, 'id' | 'productName'>,
  reason = 'None given.',
): AccountCase {
  return {
    accountId,
    origin: 'Portal Automation',
    subject: `Cancellation request: WHMCS service ${id}`,
    description: `The customer asks to cancel ${productName} (WHMCS service ${id}). Nothing is cancelled yet.\n\nTheir reason:\n${reason}`,
  };
}
