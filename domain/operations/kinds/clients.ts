import { isLive } from '../../billing.ts';
import { hasRecurringBill, type CustomerFacts } from '../facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

function closedWithServices({ client, services }: CustomerFacts): Disagreement[] | undefined {
  if (client === 'unknown') return undefined;
  const ids = services
    .filter((service) => isLive(service) && service.recurringAmount > 0)
    .map(({ id }) => id);
  if (client === 'deleted' || client.status !== 'Closed' || ids.length === 0) return [];
  const detail = `The WHMCS client ${client.email} is Closed, but these services have not ended: ${ids.join(', ')}.`;
  return [{ records: {}, detail }];
}

function unusedCredit(facts: CustomerFacts): Disagreement[] | undefined {
  const { client } = facts;
  if (client === 'deleted' || hasRecurringBill(facts)) return [];
  if (client === 'unknown' || client.creditSen === undefined) return undefined;
  const detail = `The WHMCS client ${client.email} has a credit of ${client.creditSen / 100}, and no billed service to spend it on.`;
  return client.creditSen > 0 ? [{ records: {}, detail }] : [];
}

export const CLIENT_KINDS = {
  'credit-unused': {
    title: 'A customer is owed a refund',
    advice:
      'Apply the credit to any Unpaid invoice. Refund the rest, and remove it from the client in WHMCS. Do not refund a credit for days whose invoice was then cancelled unpaid: only remove it.',
    check: unusedCredit,
  },
  'closed-client-served': {
    title: 'A Closed client still has services',
    advice: "End those services, move them to the customer's present client, or make the client Active.",
    check: closedWithServices,
  },
} satisfies Record<string, Kind>;
