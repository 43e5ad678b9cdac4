import { z } from 'zod';
import type { IdCheck, IdStatus } from '../../domain/account/id-check.ts';
import type { SalesforceApi } from './api.ts';
import { view } from './soql.ts';
import { text } from './wire.ts';

const STATUSES = new Map<string | undefined, IdStatus>([
  ['Submitted', 'pending'],
  ['Verified', 'verified'],
  ['Rejected', 'rejected'],
]);

const checkView = view(
  'Account',
  // With the id, so that an org that has neither field is still asked for something.
  z.object({ id: z.string(), idStatus: text, idRejectionReason: text }),
  ({ idStatus, idRejectionReason }): IdCheck => {
    const status = STATUSES.get(idStatus) ?? 'not_submitted';
    return { status, reason: status === 'rejected' ? idRejectionReason : undefined };
  },
);

const titleView = view('ContentDocument', z.object({ title: z.string() }), ({ title }) => title);
const linkView = view(
  'ContentDocumentLink',
  z.object({ document: titleView.schema }),
  ({ document }) => document,
  { document: { name: 'ContentDocument', view: titleView } },
);

export function idChecks(api: SalesforceApi) {
  return {
    /** The order types that need a verified ID. With none, there is no ID check. */
    idCheckFor: api.settings.idCheckFor ?? [],

    findIdChecks: (id: string): Promise<IdCheck[]> => api.select(checkView, { id }),

    markIdSubmitted: (id: string): Promise<void> =>
      api.fitting('Account', (described) =>
        api.update('Account', id, {
          idStatus: 'Submitted',
          ...(described.field('idRejectionReason') && { idRejectionReason: null }),
        }),
      ),

    async attachFile(recordId: string, title: string, fileName: string, file: Buffer): Promise<void> {
      const data = file.toString('base64');
      await api.create('ContentVersion', { recordId, title, fileName, data }, [data]);
    },

    /** Through the links, since a query on versions leaves out files that only a record shares. */
    listFileTitles: (recordId: string): Promise<string[]> =>
      api.select({ ...linkView, limit: 2000 }, { recordId }),
  };
}
