import { z } from 'zod';
import type { Case } from '../../domain/account/cases.ts';
import type { NewCase } from '../../domain/customer.ts';
import { truncate } from '../../domain/text.ts';
import type { SalesforceApi } from './api.ts';
import { view, type Where } from './soql.ts';
import { dateTime, text } from './wire.ts';

const caseIdView = view('Case', z.object({ id: z.string() }), ({ id }) => id);

const caseView = view(
  'Case',
  z.object({
    id: z.string(),
    caseNumber: z.string(),
    subject: text,
    description: text,
    status: text,
    priority: text,
    isClosed: z.boolean(),
    createdAt: dateTime,
    lastUpdatedAt: dateTime,
  }),
  (record): Case => ({ ...record, subject: record.subject ?? '' }),
);

export function cases(api: SalesforceApi) {
  return {
    findCases: (where: Where<'Case'>): Promise<Case[]> => api.select(caseView, where),

    /** What the portal has asked of staff for an Account, and they have not closed. */
    findOpenRequests: (accountId: string): Promise<Case[]> =>
      api.select(caseView, { accountId, origin: 'Portal Automation', isClosed: false }),

    createCase: (portalKey: string, newCase: NewCase): Promise<string> =>
      api.create('Case', { ...newCase, subject: truncate(newCase.subject, 255), portalKey }),

    findCaseId: async (portalKey: string): Promise<string | undefined> =>
      (await api.select(caseIdView, { portalKey }))[0],
  };
}
