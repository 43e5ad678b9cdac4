import type { Attempt } from '../../domain/ids.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { insist, ledger, refusal, withPolicy } from '../runtime/index.ts';
import { confirm, readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { readLineService } from './ownership.ts';
import { openCase } from '../steps.ts';
import { freebit, whmcs } from './steps.ts';

/** Ends the line, and only then its billing. */
export function cancelLine(cancellation: Operation<'cancel'>): Promise<void> {
  return runOperation(cancellation, async () => {
    await endLine(cancellation);
    await insist(() => endBilling(cancellation));
  });
}

/** Ends the line of a service that staff have terminated in WHMCS. */
export function terminateLine(termination: Operation<'terminate'>): Promise<void> {
  return runOperation(termination, async () => {
    // Nobody pays for this line any more, so even a refusal waits for an operator, who may cancel the run.
    await withPolicy('insisted', () => endLine(termination, () => confirmStillEnded(termination)));
    await insist(() => endBilling(termination));
  });
}

async function confirmStillEnded({ subscription }: Operation): Promise<void> {
  const service = await readLineService(subscription.serviceId);
  if (service && !service.isUnbilled)
    throw refusal('CHANGE_UNDONE', 'WHMCS bills the line again, so it stays.');
}

async function endLine(operation: Operation, recheck?: () => Promise<void>): Promise<void> {
  async function requestEnd(attempt: Attempt): Promise<void> {
    const before = await readOwnLine(operation, 'line');
    if (before.state === 'cancelled') return;
    if (recheck && (await ledger.isReversible(attempt.process))) await recheck();
    await withPolicy('irreversible', () => freebit.cancelAccount(operation, attempt));
  }
  await singleAttempt(operation, 'line', requestEnd, { recheck });
  await insist(() => confirm(operation, { has: { state: 'cancelled' } }));
}

async function endBilling(operation: Operation): Promise<void> {
  const serviceIds = await whmcs.endServices(operation);
  const { own, shared } = await whmcs.findLaterInvoices(operation, serviceIds);
  for (const invoiceId of own) await whmcs.cancelLaterInvoice(operation, invoiceId);
  if (shared.length === 0) return;

  const { serviceId, sfAccountId } = operation.subscription;
  await openCase(`service-${serviceId}.later-invoices`, {
    accountId: sfAccountId,
    origin: 'Portal Automation',
    subject: `Take a cancelled line off its invoices (WHMCS service ${serviceId})`,
    description:
      `The run ${operationKey(operation)} has ended the line. These Unpaid invoices bill it for a later ` +
      `period together with other items, so they were left as they are: ${shared.join(', ')}.`,
  });
}
