import { WorkflowNotFoundError } from '@temporalio/client';
import { idSubmissionRun, isIdHeld, type IdCheck } from '../../../domain/account/id-check.ts';
import type { ProfileChanges } from '../../../domain/account/profile-change.ts';
import { Refusal } from '../../../domain/faults.ts';
import { foldWidths } from '../../../domain/input/fold.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import { readIdCheck } from '../../../providers/id-check.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { withinDeadline } from '../../runs.ts';

interface Run {
  runId: string;
  uploadId: unknown;
  isOpen: boolean;
}

interface IdStanding extends IdCheck {
  lastRun?: Run;
  /** The upload that the last run was terminated with. */
  leftUploadId?: string;
}

/** The Account's last run of `submitId`, while Temporal remembers it. */
export async function lastIdRun({ temporal }: ApiDependencies, user: User): Promise<Run | undefined> {
  try {
    const handle = temporal.workflow.getHandle(idSubmissionRun(user.sfAccountId));
    const { runId, memo, status } = await withinDeadline(temporal, () => handle.describe());
    return { runId, uploadId: memo?.uploadId, isOpen: status.name === 'RUNNING' };
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return undefined;
    throw error;
  }
}

/** The Account's status, or `pending` while a file is on its way there. */
export async function idStanding(dependencies: ApiDependencies, user: User): Promise<IdStanding> {
  const { store, salesforce } = dependencies;
  // In the order in which a run changes them, so that a submission cannot slip between two readings.
  const lastRun = await lastIdRun(dependencies, user);
  const upload = (await store.idUploads.ofUser(user.id)).find(({ id }) => id === lastRun?.uploadId);
  const check = await readIdCheck(salesforce, accountLinks(salesforce, store.users), user.sfAccountId);
  if (!lastRun?.isOpen) return { ...check, lastRun, leftUploadId: upload?.id };
  const isOnItsWay = upload?.isSubmitted === false && !isIdHeld(check);
  return isOnItsWay ? { status: 'pending', lastRun } : { ...check, lastRun };
}

/** The name must stay the one that staff hold the document against. */
export async function refuseLockedName(
  dependencies: ApiDependencies,
  user: User,
  changes: ProfileChanges,
): Promise<void> {
  const isNew = (['firstName', 'lastName'] as const).some(
    (part) => changes[part] !== undefined && foldWidths(changes[part]) !== foldWidths(user[part]),
  );
  if (
    isNew &&
    dependencies.salesforce.idCheckFor.length > 0 &&
    isIdHeld(await idStanding(dependencies, user))
  )
    throw new Refusal('NAME_LOCKED');
}
