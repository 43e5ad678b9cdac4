import { idCheckCase, idProcess, type IdSubmission } from '../../domain/account/id-check.ts';
import { insist, supervise } from '../runtime/index.ts';
import { saga } from '../saga.ts';
import { openCase } from '../steps.ts';
import { portal, salesforce } from './steps.ts';

/** Hands a customer's identity document to staff. Only the id of its row in Postgres enters history. */
export function submitId(submission: IdSubmission): Promise<void> {
  const process = idProcess(submission);
  return supervise('critical', async () => {
    await saga(process, async (undo, attempt) => {
      undo(() => portal.discardIdUploads(submission));
      await salesforce.attachIdFile(submission, attempt);
    });
    await insist(async () => {
      await salesforce.markIdSubmitted(submission);
      await openCase(`${process}.case`, idCheckCase(submission));
      await portal.discardIdUploads(submission);
    });
  });
}
