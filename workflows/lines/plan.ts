import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { settle, settlesByTheDay } from '../billing/settle.ts';
import { billing } from '../billing/steps.ts';
import { insist } from '../runtime/index.ts';
import { readCatalog } from '../steps.ts';
import { confirm, readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { freebit, portal } from './steps.ts';

/** Moves the line to another plan, and then its billing. */
export function changeLinePlan(change: Operation<'change-plan'>): Promise<void> {
  const { planCode } = change;
  return runOperation(change, async () => {
    await singleAttempt(change, 'plan', async (attempt) => {
      const before = await readOwnLine(change, 'plan');
      if (before.planCode !== planCode) await freebit.changePlan(change, attempt);
    });
    await insist(async () => {
      await confirm(change, { has: { planCode } });
      await portal.markPaced(change.id, Date.now());
      await changeBilling(change);
    });
  });
}

async function changeBilling(change: Operation<'change-plan'>): Promise<void> {
  const changedAt = Date.now();
  const needsCatalog = !change.offer && settlesByTheDay();
  await billing.changeProduct(change, changedAt, needsCatalog ? await readCatalog() : []);
  if (settlesByTheDay()) await settle({ key: operationKey(change), clientId: change.subscription.clientId });
}
