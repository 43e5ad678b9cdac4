import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import type { AccountCase } from '../../../domain/account/cases.ts';
import type { Store } from '../../../store/index.ts';
import type { User } from '../../../store/users.ts';
import { askStaff } from '../../../workflows/index.ts';
import { SEARCH_ATTRIBUTES } from '../../../workflows/messages.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { FOR_CUSTOMER, runInTurn } from '../../runs.ts';

interface SignedInRequest {
  request: Request;
  user: User;
  body: unknown;
}

export const accountWorkflowIds = {
  address: (whmcsClientId: number): string => `change-address-${whmcsClientId}`,
  profile: (whmcsClientId: number): string => `change-profile-${whmcsClientId}`,
  eligibilityCheck: (sfAccountId: string): string => `eligibility-request-${sfAccountId}`,
  cancellation: (serviceId: number): string => `cancellation-request-${serviceId}`,
  caseReply: (caseId: string): string => `case-reply-${caseId}`,
  supportCase: (requestId: string): string => `support-case-${requestId}`,
};

export const accountRun = ({ sfAccountId }: User, workflowId: string, staticSummary: string) => ({
  ...FOR_CUSTOMER,
  workflowId,
  staticSummary,
  typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }],
});

/**
 * For a write whose workflow can tell that there is nothing to do. Without a key, the same body is no proof
 * of a repeat: a customer can change their address and change it back within the minute.
 */
export const idempotentlyIfKeyed = <T extends object>(
  store: Store,
  input: SignedInRequest,
  work: (requestId: string) => Promise<T>,
): Promise<T> =>
  input.request.get('Idempotency-Key') ? idempotently(store, input, work) : work(randomUUID());

/** Requests with one workflow id take turns, so that each finds the Case of the one before. */
export function requestFromStaff(
  { store, temporal }: ApiDependencies,
  input: SignedInRequest,
  { workflowId, summary, newCase }: { workflowId: string; summary: string; newCase: AccountCase },
): Promise<{ caseId: string }> {
  return idempotentlyIfKeyed(store, input, async (requestId) => ({
    caseId: await runInTurn(temporal, askStaff, store.pseudonym(newCase.subject), {
      ...accountRun(input.user, workflowId, summary),
      args: [{ requestId, newCase }],
    }),
  }));
}
