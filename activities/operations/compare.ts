import { log } from '@temporalio/activity';
import { startOf } from '../../domain/billing/price-changes.ts';
import { newlySeenServices } from '../../domain/billing/upkeep.ts';
import type { Batch, Comparison, Suspect } from '../../domain/operations/audit.ts';
import { choresDue } from '../../domain/operations/chores.ts';
import { findingKey } from '../../domain/operations/finding.ts';
import { adoptionsIn, needsAllServices, serviceOf } from '../../domain/operations/line-facts.ts';
import { review, touches, type Review } from '../../domain/operations/review.ts';
import { tokyoDate } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';
import { loadCustomers, loadFacts, type AuditedCustomer } from './customer-facts.ts';

/** Undefined if a check throws, since one customer's records must not hold up the rest. */
function reviewOf({ facts, findings, inHand, unread }: AuditedCustomer): Review | undefined {
  try {
    return review(facts, findings, [...inHand, ...unread.map((msisdn) => ({ msisdn }))]);
  } catch (error) {
    log.error('A check of the audit failed', { clientId: facts.clientId, error });
    return undefined;
  }
}

export function comparisonActivities(dependencies: Dependencies<'workflows'>) {
  const { store, findings, runs } = dependencies;
  const { lineRegistry } = store;

  /** Nobody if the copies are gone, as after a Reset, since their absence would be read as that of the records. */
  async function load(batch: Batch): Promise<AuditedCustomer[]> {
    const { catalog } = await store.auditWorkspace.copies.get(batch.auditId, { catalog: ['all'] });
    return catalog('all').length > 0 ? loadCustomers(dependencies, batch) : [];
  }

  /** Adopts what can be adopted, and has each line follow its service. True if there was a line to adopt. */
  async function updateRegistry({ auditId }: Batch, customers: AuditedCustomer[]): Promise<boolean> {
    const { position } = await store.auditWorkspace.copies.get(auditId, { position: ['services'] });
    const adoptions = position('services')[0]?.isDone
      ? customers.flatMap(({ facts, inHand }) =>
          adoptionsIn(facts).filter(({ serviceId, msisdn }) => !touches(inHand)({ serviceId, msisdn })),
        )
      : [];
    for (const adoption of adoptions) await lineRegistry.adopt(adoption);
    for (const { facts } of customers) {
      for (const ownership of facts.ownerships) {
        const service = serviceOf(ownership.serviceId, facts);
        if (service) await lineRegistry.noteService(ownership, service);
      }
    }
    return adoptions.length > 0;
  }

  return {
    needsAllServices: async (batch: Batch): Promise<boolean> =>
      (await loadFacts(store, batch)).some(needsAllServices),

    /** Compares the first reading of a batch. It opens and closes nothing, since its lists were read at different times. */
    async findSuspects(batch: Batch): Promise<Comparison> {
      let customers = await load(batch);
      if (await updateRegistry(batch, customers)) customers = await load(batch);

      const today = tokyoDate(Date.now());
      await store.settlements.noteBilled(
        customers.flatMap(({ facts }) => newlySeenServices(facts).map((service) => startOf(service, today))),
      );

      const comparison: Comparison = { suspects: [], unread: [], isWaiting: false };
      for (const customer of customers) {
        const { clientId } = customer.facts;
        const result = reviewOf(customer);
        if (!result || customer.unread.length > 0) comparison.unread.push(clientId);
        if (!result) continue;
        for (const chore of choresDue(customer.facts, touches(customer.inHand)))
          await runs.startChore(chore, clientId);
        for (const finding of result.lasting) await findings.open(finding);
        const findingKeys = [...result.fresh, ...result.mended, ...result.unchecked].map(findingKey);
        if (findingKeys.length > 0) comparison.suspects.push({ clientId, findingKeys });
        if (result.withheld.length > 0) comparison.isWaiting = true;
      }
      return comparison;
    },

    /** Opens and closes the findings that the second reading bears out. */
    async settleFindings(batch: Batch, suspects: Suspect[]): Promise<void> {
      const suspected = new Set(suspects.flatMap(({ findingKeys }) => findingKeys));
      for (const customer of await load(batch)) {
        const { fresh = [], lasting = [], mended = [] } = reviewOf(customer) ?? {};
        for (const finding of [...fresh, ...lasting])
          if (suspected.has(findingKey(finding))) await findings.open(finding);
        for (const finding of mended) if (suspected.has(finding.key)) await findings.close(finding);
      }
    },
  };
}

export type ComparisonActivities = ReturnType<typeof comparisonActivities>;
