import { findSent, type CaseReply } from '../../domain/account/case-messages.ts';
import { Refusal } from '../../domain/faults.ts';
import type { Dependencies } from '../dependencies.ts';

export function caseReplyActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  return {
    /** Returns the comment's id. */
    addCaseReply({ requestId, caseId, body }: CaseReply): Promise<string> {
      const prefix = `case-reply.${caseId}.`;
      const key = prefix + requestId;
      return once.write({
        key,
        // Only before a send, so that a reply which landed is still found after staff have closed the Case.
        async probe() {
          const [found] = await salesforce.findCases({ id: caseId });
          if (!found) throw new Refusal('NOT_FOUND');
          if (found.isClosed) throw new Refusal('CASE_CLOSED');
        },
        send: () => salesforce.addCaseComment(caseId, body),
        async look() {
          const [messages, entry, taken] = await Promise.all([
            salesforce.listCaseMessages(caseId),
            store.ledger.find(key),
            store.ledger.results(prefix),
          ]);
          return entry && findSent(messages, { body, sentAt: entry.sentAt, taken })?.id;
        },
      });
    },
  };
}

export type CaseReplyActivities = ReturnType<typeof caseReplyActivities>;
