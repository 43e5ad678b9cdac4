import { z } from 'zod';
import type { NewCase } from '../../domain/customer.ts';
import { truncate } from '../../domain/text.ts';
import type { SalesforceApi } from './api.ts';
import { view } from './soql.ts';

const caseIdView = view('Case', z.object({ id: z.string() }), ({ id }) => id);

export function cases(api: SalesforceApi) {
  return {
    createCase: (portalKey: string, newCase: NewCase): Promise<string> =>
      api.create('Case', { ...newCase, subject: truncate(newCase.subject, 255), portalKey }),

    findCaseId: async (portalKey: string): Promise<string | undefined> =>
      (await api.select(caseIdView, { portalKey }))[0],
  };
}
