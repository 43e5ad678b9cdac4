import { operationKey, type Operation } from '../../domain/line-operation.ts';
import { salesforce } from '../access/steps.ts';
import { withManner } from '../runtime/manner.ts';
import { insist } from '../saga.ts';
import { carryOut, confirm, singleAttempt } from './operation.ts';
import { freebit, whmcs } from './steps.ts';

/** Ends the line, and only then its billing. */
export function cancelLine(cancellation: Operation<'cancel'>): Promise<void> {
  return carryOut(cancellation, async () => {
    await endLine(cancellation);
    await insist(() => endBilling(cancellation));
  });
}

/** Ends the line of a service that staff have terminated in WHMCS. */
export function terminateLine(termination: Operation<'terminate'>): Promise<void> {
  return carryOut(termination, async () => {
    // Nobody pays for this line any more, so even a refusal waits for an operator, who may cancel the run.
    await withManner({ steps: 'insisted' }, () => endLine(termination));
    await insist(() => endBilling(termination));
  });
}

async function endLine(operation: Operation): Promise<void> {
  await singleAttempt(operation, 'line', async (attempt) => {
    const before = await freebit.readLineBefore(operation);
    if (before.state !== 'cancelled') await freebit.cancelAccount(operation, attempt);
  });
  await insist(() => confirm(operation, { has: { state: 'cancelled' } }));
}

async function endBilling(operation: Operation): Promise<void> {
  const serviceIds = await whmcs.endServices(operation);
  const { own, shared } = await whmcs.findLaterInvoices(operation, serviceIds);
  for (const invoiceId of own) await whmcs.cancelLaterInvoice(operation, invoiceId);
  if (shared.length === 0) return;

  const { serviceId, sfAccountId } = operation.subscription;
  await salesforce.openCase(`service-${serviceId}.later-invoices`, {
    accountId: sfAccountId,
    origin: 'Portal Automation',
    subject: `Take a cancelled line off its invoices (WHMCS service ${serviceId})`,
    description:
      `The run ${operationKey(operation)} has ended the line. These Unpaid invoices bill it for a later ` +
      `period together with other items, so they were left as they are: ${shared.join(', ')}.`,
  });
}
