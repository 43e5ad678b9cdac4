import type { IdCheck } from '../domain/account/id-check.ts';
import type { AccountLinks } from './account-links.ts';
import type { Salesforce } from './salesforce/index.ts';

/** Always live, since it decides whether an order is taken. */
export async function readIdCheck(
  salesforce: Salesforce,
  links: AccountLinks,
  sfAccountId: string,
): Promise<IdCheck> {
  const [check] = await links.read(sfAccountId, salesforce.findIdChecks);
  return check ?? { status: 'not_submitted' };
}
