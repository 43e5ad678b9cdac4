import { longSalesforceId } from '../ids.ts';
import { typed } from './fold.ts';

/** A Salesforce id of 15 or 18 characters, as 18. */
export const salesforceId = (prefix: string) =>
  typed(`Must be a Salesforce id of 15 or 18 characters that starts with ${prefix}`, (id) =>
    id.startsWith(prefix) ? longSalesforceId(id) : undefined,
  );

export const orderId = salesforceId('801');
