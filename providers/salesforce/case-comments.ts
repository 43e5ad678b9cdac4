import { z } from 'zod';
import type { CaseMessage } from '../../domain/account/case-messages.ts';
import { longSalesforceId } from '../../domain/ids.ts';
import type { SalesforceApi } from './api.ts';
import { view } from './soql.ts';
import { dateTime, text } from './wire.ts';

const commentView = view(
  'CaseComment',
  z.object({ id: z.string(), authorId: z.string(), body: text, createdAt: dateTime }),
  (comment) => comment,
);

export function caseComments(api: SalesforceApi) {
  return {
    /** Oldest first. What staff write for each other is not published, and is never read. */
    async listCaseMessages(caseId: string): Promise<CaseMessage[]> {
      const comments = await api.select(commentView, { caseId, isPublished: true });
      const ownId = longSalesforceId((await api.session.get()).userId);
      return comments.map(({ authorId, body = '', ...comment }) => ({
        ...comment,
        body,
        from: authorId === ownId ? 'customer' : 'staff',
      }));
    },

    addCaseComment: (caseId: string, body: string): Promise<string> =>
      api.create('CaseComment', { caseId, body, isPublished: true }),
  };
}
