import { z } from 'zod';
import { longSalesforceId } from '../ids.ts';
import { typed } from './fold.ts';

/** A Salesforce id of 15 or 18 characters, as 18. */
export const salesforceId = (prefix: string) =>
  typed(`Must be a Salesforce id of 15 or 18 characters that starts with ${prefix}`, (id) =>
    id.startsWith(prefix) ? longSalesforceId(id) : undefined,
  );

export const orderId = salesforceId('801');
export const caseId = salesforceId('500');

/** The id of a WHMCS record, which PHP sends as a number or as text. */
export const whmcsId = z
  .union([
    z.number(),
    z
      .string()
      .regex(/^\d{1,10}$/)
      .transform(Number),
  ])
  .pipe(z.int32().positive());
