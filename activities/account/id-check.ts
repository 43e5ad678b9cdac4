import {
  extensionOf,
  idFileTitle,
  idProcess,
  isIdHeld,
  type IdSubmission,
} from '../../domain/account/id-check.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { accountLinks } from '../../providers/account-links.ts';
import { readIdCheck } from '../../providers/id-check.ts';
import type { Dependencies } from '../dependencies.ts';

export function idCheckActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  const isHeld = async (sfAccountId: string): Promise<boolean> =>
    isIdHeld(await readIdCheck(salesforce, links, sfAccountId));

  return {
    async attachIdFile(submission: IdSubmission, attempt: Attempt): Promise<void> {
      const { uploadId, sfAccountId } = submission;
      const title = idFileTitle(submission);
      const file = await store.idUploads.open(uploadId);
      await once.change({
        key: `${attemptKey(attempt)}.file`,
        attempt,
        // Kaitsu's user may delete nothing.
        irreversible: true,
        async probe() {
          if (await isHeld(sfAccountId)) throw new Refusal('ID_ALREADY_SUBMITTED');
        },
        send() {
          if (!file) throw new Refusal('NOT_FOUND', { detail: 'The uploaded file has been erased.' });
          const fileName = `residence-card.${extensionOf(file) ?? ''}`;
          return links.write(sfAccountId, (id) => salesforce.attachFile(id, title, fileName, file));
        },
        hasHappened: async () => (await links.read(sfAccountId, salesforce.listFileTitles)).includes(title),
      });
    },

    /** Through the ledger, so that a run that is reset leaves alone what staff have decided since. */
    async markIdSubmitted(submission: IdSubmission): Promise<void> {
      const { uploadId, sfAccountId } = submission;
      await once.change({
        key: `${idProcess(submission)}.status`,
        send: () => links.write(sfAccountId, salesforce.markIdSubmitted),
        hasHappened: () => isHeld(sfAccountId),
      });
      await store.idUploads.noteSubmitted(uploadId);
    },
  };
}

export function idUploadActivities({ store }: Dependencies<'workflows'>) {
  return {
    /** All of the user's, since a terminated run may have left one. */
    discardIdUploads: ({ userId }: IdSubmission): Promise<void> => store.idUploads.discard({ userId }),
  };
}

export type IdCheckActivities = ReturnType<typeof idCheckActivities>;
export type IdUploadActivities = ReturnType<typeof idUploadActivities>;
