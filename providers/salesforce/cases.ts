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
    accountId: text,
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

/** Whom a Case is about. */
export interface CaseParty {
  accountId: string;
  email?: string;
  contactId?: string;
}

const partyView = view(
  'Account',
  z.object({ id: z.string(), email: text, contactId: text }),
  ({ id, ...rest }): CaseParty => ({ accountId: id, ...rest }),
);

export function cases(api: SalesforceApi) {
  return {
    findCases: (where: Where<'Case'>): Promise<Case[]> => api.select(caseView, where),

    /** What the portal has asked of staff for an Account, and they have not closed. */
    findOpenRequests: (accountId: string): Promise<Case[]> =>
      api.select(caseView, { accountId, origin: 'Portal Automation', isClosed: false }),

    findCaseParties: (id: string): Promise<CaseParty[]> => api.select(partyView, { id }),

    createCase: (
      portalKey: string,
      { contactId, ...newCase }: NewCase & { contactId?: string },
    ): Promise<string> =>
      api.fitting('Case', (described) =>
        api.create('Case', {
          ...newCase,
          portalKey,
          subject: truncate(newCase.subject, 255),
          description: truncate(newCase.description, 32_000),
          // An org with an auto-response rule refuses a Case that has none.
          email: newCase.email ?? api.settings.supportEmail ?? api.settings.username,
          contactId: described.field('contactId')?.createable ? contactId : undefined,
        }),
      ),

    /** Puts the note above the description, which staff may have added to. A repeat changes nothing. */
    async closeCase(id: string, note: string): Promise<void> {
      const [found] = await api.select(caseView, { id });
      const { description = '' } = found ?? {};
      if (!found || description.startsWith(note)) return;
      await api.update('Case', id, {
        status: 'Closed',
        description: truncate(`${note}\n\n${description}`, 32_000),
      });
    },

    findCaseId: async (portalKey: string): Promise<string | undefined> =>
      (await api.select(caseIdView, { portalKey }))[0],
  };
}
