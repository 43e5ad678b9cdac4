import { WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import { z } from 'zod';
import {
  extensionOf,
  ID_STATUSES,
  ID_UPLOADS_A_DAY,
  idSubmissionRun,
  isIdHeld,
  MAX_ID_BYTES,
} from '../../../domain/account/id-check.ts';
import { Refusal } from '../../../domain/faults.ts';
import { DAY } from '../../../domain/time.ts';
import type { User } from '../../../store/users.ts';
import { submitId } from '../../../workflows/index.ts';
import { auditAccepted } from '../../audit.ts';
import type { ApiDependencies } from '../../context.ts';
import { spend } from '../../limits.ts';
import { route, type Route } from '../../route.ts';
import { withinDeadline } from '../../runs.ts';
import { readUpload } from '../../upload.ts';
import { idStanding, lastIdRun } from './id-standing.ts';
import { accountRun } from './runs.ts';

const PATH = '/api/verification/residence-card';
const UPLOAD = { field: 'file', maxBytes: MAX_ID_BYTES };
const DAILY_LIMIT = { points: ID_UPLOADS_A_DAY, windowMs: DAY };

export function idCheckRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal, salesforce } = dependencies;
  if (salesforce.idCheckFor.length === 0) return [];

  async function start(user: User, uploadId: string): Promise<void> {
    const { id: userId, sfAccountId } = user;
    try {
      await withinDeadline(temporal, () =>
        temporal.workflow.start(submitId, {
          ...accountRun(user, idSubmissionRun(sfAccountId), 'Submit an identity document'),
          args: [{ uploadId, userId, sfAccountId }],
          memo: { uploadId },
        }),
      );
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
      const winner = await lastIdRun(dependencies, user);
      if (winner?.uploadId !== uploadId) await store.idUploads.discard({ id: uploadId });
      throw new Refusal('ID_ALREADY_SUBMITTED');
    }
  }

  /** Throws unless the user may submit a document now. */
  async function admit(user: User): Promise<void> {
    const { lastRun, leftUploadId, ...check } = await idStanding(dependencies, user);
    // A run that was terminated after it set the status may not have told staff.
    if (check.status === 'pending' && leftUploadId) await start(user, leftUploadId);
    if (isIdHeld(check)) throw new Refusal('ID_ALREADY_SUBMITTED');
    // Requests that race have seen the same run, and only one of them can start the next.
    await spend(dependencies, `id-upload:user:${user.id}`, DAILY_LIMIT, lastRun?.runId ?? 'first');
    if (!lastRun?.isOpen) return;
    const finishing = temporal.workflow.getHandle(idSubmissionRun(user.sfAccountId), lastRun.runId);
    await withinDeadline(temporal, () => finishing.result());
  }

  return [
    route({
      method: 'get',
      path: PATH,
      summary: "Where the check of the customer's identity document stands",
      reply: z.object({ status: z.enum(ID_STATUSES), reason: z.string().optional() }),
      errors: ['STILL_PROCESSING'],
      handle: ({ user }) => idStanding(dependencies, user),
    }),

    route({
      method: 'post',
      path: PATH,
      summary: 'Submit an identity document for staff to check: a JPEG, PNG or PDF of up to 5 MB',
      upload: UPLOAD,
      status: 202,
      reply: z.object({ status: z.literal('pending') }),
      errors: ['FILE_TOO_LARGE', 'UNSUPPORTED_FILE', 'ID_ALREADY_SUBMITTED', 'STILL_PROCESSING'],
      async handle({ user, request }) {
        const file = await readUpload(request, UPLOAD);
        if (!extensionOf(file)) throw new Refusal('UNSUPPORTED_FILE');
        await admit(user);
        const uploadId = await store.idUploads.keep(user.id, file);
        await start(user, uploadId);
        await auditAccepted(dependencies, request, {
          id: `id-submitted-${uploadId}`,
          action: 'id-submitted',
          userId: user.id,
          subject: user.sfAccountId,
        });
        return { status: 'pending' as const };
      },
    }),
  ];
}
