import { servicesNeedingUpkeep } from '../billing/upkeep.ts';
import type { CustomerFacts } from './facts.ts';
import type { Records } from './records.ts';

/**
 * What Kaitsu puts right unaided, by the type of the workflow that does it. Each function names the records that need
 * the work. The workflow gets only the client's id and reads afresh, so a start that was not needed does nothing.
 */
const CHORES: Record<string, (facts: CustomerFacts) => Records[]> = {
  settleServices: (facts) => servicesNeedingUpkeep(facts).map((serviceId) => ({ serviceId })),
};

export const choresDue = (facts: CustomerFacts, isInHand: (records: Records) => boolean): string[] =>
  Object.entries(CHORES)
    .filter(([, recordsIn]) => !recordsIn(facts).every(isInHand))
    .map(([workflowType]) => workflowType);
