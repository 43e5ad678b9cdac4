import type { Operation } from '../../domain/lines/operation.ts';
import { openCase } from '../steps.ts';
import { whmcs } from './steps.ts';

/** The commands with which version 1 ended a line's billing. Only its open runs come here. */
export async function endBillingAsBefore(operation: Operation): Promise<void> {
  await whmcs.endServices(operation);
  const { own, shared } = await whmcs.findLaterInvoices();
  for (const invoiceId of own) await whmcs.cancelLaterInvoice(operation, invoiceId);
  if (shared.length === 0) return;

  const { serviceId, sfAccountId } = operation.subscription;
  await openCase(`service-${serviceId}.later-invoices`, {
    accountId: sfAccountId,
    origin: 'Portal Automation',
    subject: `Take a cancelled line off its invoices (WHMCS service ${serviceId})`,
    description: `These Unpaid invoices bill it for a later period together with other items: ${shared.join(', ')}.`,
  });
}
