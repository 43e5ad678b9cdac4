import type { Line } from '../../domain/lines/line.ts';
import type { Batch } from '../../domain/operations/audit.ts';
import type { CustomerFacts } from '../../domain/operations/facts.ts';
import {
  billedPlans,
  heldNumbers,
  holdOf,
  isNumberBilled,
  latestOf,
  ownerOf,
} from '../../domain/operations/line-facts.ts';
import type { Dependencies } from '../dependencies.ts';
import { loadCustomers } from './customer-facts.ts';
import { readEachDespiteFaults } from './despite-faults.ts';

export function lineCopyActivities(dependencies: Dependencies<'freebit'>) {
  const { freebit, store } = dependencies;
  const { lineRegistry } = store;

  /** Records an end that the reading shows, so that the line is not asked about again. */
  async function noteInRegistry(msisdn: string, line: Line | undefined, facts: CustomerFacts): Promise<void> {
    const owner = ownerOf(msisdn, facts);
    if (owner && line) {
      await lineRegistry.noteLine(owner, line);
      return;
    }
    // A billed number that Freebit does not know may only be yet to come.
    if (line ? line.state !== 'cancelled' : isNumberBilled(msisdn, facts)) return;
    if (owner) return lineRegistry.noteUnknown(owner);

    const serviceId =
      billedPlans(facts).find((plan) => plan.msisdn === msisdn)?.service.id ??
      heldNumbers(facts).find((held) => held.msisdn === msisdn)?.serviceId;
    if (!serviceId) return;
    const isNew = !holdOf(serviceId, msisdn, facts);
    if (isNew || latestOf(msisdn, facts)?.endReason !== 'line-ended')
      await lineRegistry.rememberEnded(
        { msisdn, serviceId, clientId: facts.clientId },
        isNew ? line : undefined,
      );
  }

  return {
    /** Asks Freebit once about each line of a batch. A line that it does not answer for stays unread. */
    async copyLines(batch: Batch): Promise<void> {
      const customers = await loadCustomers(dependencies, batch);
      const wanted = new Map(
        customers.flatMap(({ unread, facts }) => unread.map((msisdn) => [msisdn, facts] as const)),
      );
      await readEachDespiteFaults([...wanted], async ([msisdn, facts]) => {
        const line = await freebit.findLine(msisdn);
        await noteInRegistry(msisdn, line, facts);
        await store.auditWorkspace.copies.put(batch.auditId, [
          { index: 'line', value: msisdn, record: line ?? null },
        ]);
      });
    },
  };
}

export type LineCopyActivities = ReturnType<typeof lineCopyActivities>;
