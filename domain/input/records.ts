import { z } from 'zod';
import { longSalesforceId } from '../ids.ts';
import { fold, typed } from './fold.ts';

/** A Salesforce id of 15 or 18 characters, as 18. */
export const salesforceId = (prefix: string) =>
  typed(
    `Must be a Salesforce id of 15 or 18 characters that starts with ${prefix}`,
    (raw) => (fold(raw).startsWith(prefix) ? longSalesforceId(fold(raw)) : undefined),
    { minLength: 15, maxLength: 18 },
  );

export const orderId = salesforceId('801');
export const caseId = salesforceId('500');

/** The id of a WHMCS record. It is a number, which a path and PHP send as text. */
export const whmcsId = z.preprocess(
  (id) => (typeof id === 'string' && /^\d{1,10}$/.test(id) ? Number(id) : id),
  z.int32().min(1),
);
