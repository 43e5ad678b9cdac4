import type { Attempt } from '../../domain/ids.ts';
import { lastDayOf } from '../../domain/lines/dates.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { endPlan, settlesByTheDay } from '../billing/settle.ts';
import { insist, ledger, refusal, withPolicy } from '../runtime/index.ts';
import { readCatalog } from '../steps.ts';
import { endBillingAsBefore } from './earlier-billing.ts';
import { confirm, readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { readLineService } from './ownership.ts';
import { freebit } from './steps.ts';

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
    await withPolicy('neverFail', () => endLine(termination, () => confirmStillEnded(termination)));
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
    await withPolicy('shortRounds', () => freebit.cancelAccount(operation, attempt));
  }
  await singleAttempt(operation, 'line', requestEnd, { recheck });
  await insist(() => confirm(operation, { has: { state: 'cancelled' } }));
}

async function endBilling(operation: Operation): Promise<void> {
  if (!settlesByTheDay()) return endBillingAsBefore(operation);
  const { serviceId, clientId, msisdn } = operation.subscription;
  const end = {
    key: operationKey(operation),
    clientId,
    serviceId,
    msisdn,
    lastDay: lastDayOf(operation.dueAt),
    dueAt: operation.dueAt,
  };
  await endPlan(end, await readCatalog());
}
