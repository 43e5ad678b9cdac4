import type { Batch, Comparison } from '../../domain/operations/audit.ts';
import { portal, salesforce, whmcs } from './steps.ts';

/**
 * Compares the copied records of some customers. The copies were made at different times, so a finding is
 * opened or closed only if a second reading of that customer bears it out.
 */
export async function checkBatch(batch: Batch, readingId: string): Promise<Comparison> {
  const comparison = await portal.findSuspects(batch);
  const clientIds = comparison.suspects.map(({ clientId }) => clientId);
  if (clientIds.length === 0) return comparison;

  const again = { ...batch, snapshot: `${batch.auditId}/${readingId}`, clientIds };
  await salesforce.copySalesAgain(again);
  const read = await whmcs.copyBillingOf(again);
  await portal.settleFindings({ ...again, clientIds: read }, comparison.suspects);
  return { ...comparison, unread: [...comparison.unread, ...clientIds.filter((id) => !read.includes(id))] };
}
