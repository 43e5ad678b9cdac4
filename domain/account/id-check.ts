import type { AccountCase } from './cases.ts';

export const ID_STATUSES = ['not_submitted', 'pending', 'verified', 'rejected'] as const;
export type IdStatus = (typeof ID_STATUSES)[number];

/** Where an Account stands with its identity document. */
export interface IdCheck {
  status: IdStatus;
  /** Why staff rejected it. */
  reason?: string;
}

export interface IdSubmission {
  uploadId: string;
  userId: string;
  sfAccountId: string;
}

export const MAX_ID_BYTES = 5 * 1024 * 1024;
export const ID_UPLOADS_A_DAY = 5;

export const idSubmissionRun = (sfAccountId: string): string => `submit-id-${sfAccountId}`;

/** The name in the ledger, from which the keys of a submission's writes come. */
export const idProcess = ({ uploadId }: IdSubmission): string => `id-check-${uploadId}`;

/** A file can hold no key but in its title. */
export const idFileTitle = (submission: IdSubmission): string => `Residence card (${idProcess(submission)})`;

/** Staff have, or have accepted, a document in this name. */
export const isIdHeld = ({ status }: IdCheck): boolean => status === 'pending' || status === 'verified';

const FIRST_BYTES = {
  jpg: [0xff, 0xd8, 0xff],
  png: [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a],
  pdf: [0x25, 0x50, 0x44, 0x46, 0x2d],
};

/** By the file's first bytes, since its name and its stated type are whatever the sender says. */
export const extensionOf = (file: Uint8Array): string | undefined =>
  Object.entries(FIRST_BYTES).find(([, bytes]) => bytes.every((byte, index) => file[index] === byte))?.[0];

export const idCheckCase = (submission: IdSubmission): AccountCase => ({
  accountId: submission.sfAccountId,
  origin: 'Portal Automation',
  subject: 'ID check: residence card',
  description: `Please check the file "${idFileTitle(submission)}" on the Account against the customer's name and address. Set the Account's ID verification status to Verified, or to Rejected with a reason, which the customer will read. Then close this Case.`,
});
