import { workflowInfo } from '@temporalio/workflow';
import type { CaseRequest } from '../../domain/cases.ts';
import { ATTENDED, supervise } from '../runtime/supervise.ts';
import { salesforce } from './steps.ts';

const keyPrefix = (): string => `${workflowInfo().workflowId}.`;

const openCase = ({ requestId, newCase }: CaseRequest): Promise<string> =>
  salesforce.openCase(keyPrefix() + requestId, newCase);

/** Opens the Case that a customer wrote. Returns its id. */
export function openSupportCase(request: CaseRequest): Promise<string> {
  return supervise(ATTENDED, () => openCase(request));
}

/** Asks staff for an eligibility check or a cancellation, unless they have that request open. Returns the Case's id. */
export function askStaff(request: CaseRequest): Promise<string> {
  return supervise(ATTENDED, async () => {
    const openCaseId = await salesforce.findOpenRequest(request.newCase, keyPrefix());
    return openCaseId ?? openCase(request);
  });
}
