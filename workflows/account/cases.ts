import { workflowInfo } from '@temporalio/workflow';
import type { CaseReply } from '../../domain/account/case-messages.ts';
import type { CaseRequest } from '../../domain/account/cases.ts';
import { supervise } from '../runtime/index.ts';
import { openCase } from '../steps.ts';
import { salesforce } from './steps.ts';

const keyPrefix = (): string => `${workflowInfo().workflowId}.`;

const openRequested = ({ requestId, newCase }: CaseRequest): Promise<string> =>
  openCase(keyPrefix() + requestId, newCase);

/** Opens the Case that a customer wrote. Returns its id. */
export function openSupportCase(request: CaseRequest): Promise<string> {
  return supervise('customerWaiting', () => openRequested(request));
}

/** Adds a customer's reply to their Case. Returns the comment's id. */
export function replyToCase(reply: CaseReply): Promise<string> {
  return supervise('customerWaiting', () => salesforce.addCaseReply(reply));
}

/** Asks staff for an eligibility check or a cancellation, unless they have that request open. Returns the Case's id. */
export function askStaff(request: CaseRequest): Promise<string> {
  return supervise('customerWaiting', async () => {
    const openCaseId = await salesforce.findOpenRequest(request.newCase, keyPrefix());
    return openCaseId ?? openRequested(request);
  });
}
