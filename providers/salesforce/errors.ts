import { z } from 'zod';
import type { FaultKind } from '../../domain/faults.ts';
import { ProviderError, type Call } from '../call.ts';

const PASSING = [
  'REQUEST_LIMIT_EXCEEDED',
  'UNABLE_TO_LOCK_ROW',
  'INSERT_UPDATE_DELETE_NOT_ALLOWED_DURING_MAINTENANCE',
];
const UNANSWERED = ['SERVER_UNAVAILABLE', 'UNKNOWN_EXCEPTION', 'QUERY_TIMEOUT'];
/**
 * Kaitsu checks what customers send, so any refusal but these comes from how the org is set up: a validation rule,
 * a required field, a picklist, a Flow, a permission. Only staff can mend that.
 */
const REFUSED = ['INVALID_EMAIL_ADDRESS', 'PRECONDITION_FAILED'];
/** What every call gets alike. */
const NO_ACCESS = ['INVALID_SESSION_ID', 'API_DISABLED_FOR_ORG', 'API_CURRENTLY_DISABLED'];
/** What the innocent parts of an all-or-none call show. */
const BYSTANDERS = ['PROCESSING_HALTED', 'ALL_OR_NONE_OPERATION_ROLLED_BACK'];

// Collections name the code `statusCode`.
const wireError = z
  .object({
    errorCode: z.string().optional(),
    statusCode: z.string().optional(),
    message: z.string().default(''),
    fields: z.array(z.string()).catch([]),
  })
  .transform(({ errorCode, statusCode, ...rest }) => ({
    code: errorCode ?? statusCode ?? 'UNKNOWN_EXCEPTION',
    ...rest,
  }));

export const wireErrors = z.array(wireError);
type WireErrors = z.output<typeof wireErrors>;

/** Whether Salesforce answered with one of these codes, however that was sorted. */
export const hasCode = (error: unknown, ...codes: string[]): error is ProviderError =>
  error instanceof ProviderError && codes.includes(error.reason.split(' ')[0] ?? '');

/** The other limit with this code, on long calls at once, clears in seconds. */
export const isOverDailyQuota = (error: unknown): boolean =>
  hasCode(error, 'REQUEST_LIMIT_EXCEEDED') && error.message.includes('TotalRequests');

function kindOf(code: string, message: string): FaultKind {
  // A Flow or a trigger can wrap a lock error in a code of its own.
  if (PASSING.includes(code) || /UNABLE_TO_LOCK_ROW|unable to obtain exclusive access/.test(message))
    return 'passing';
  return REFUSED.includes(code) ? 'refused' : 'misconfigured';
}

/** Sorts by code, since messages come in the org's language. The code and its fields name the cause. */
export function sortErrors(call: Call, errors: WireErrors): ProviderError {
  const culprit = errors.find(({ code }) => !BYSTANDERS.includes(code));
  if (!culprit) return call.unanswered('the call was rolled back with no reason given');
  const { code, message, fields } = culprit;
  if (UNANSWERED.includes(code)) return call.unanswered(`${code}: ${message}`);
  return call.fail(
    kindOf(code, message),
    `${code}: ${message}`,
    [code, ...fields].join(' '),
    !NO_ACCESS.includes(code),
  );
}

const jsforceError = z.object({ errorCode: z.string(), message: z.string(), data: z.unknown().optional() });

/** Sorts what jsforce throws for an HTTP error. Anything else is a network failure, and is returned as it is. */
export function sortThrown(call: Call, error: unknown): unknown {
  const thrown = jsforceError.safeParse(error).data;
  if (!thrown) return error;
  const status = Number(/^ERROR_HTTP_(\d+)$/.exec(thrown.errorCode)?.[1]);
  if (status === 412) return call.fail('refused', 'the record has changed', 'PRECONDITION_FAILED');
  if (status) return call.badStatus(status);
  // jsforce gives several errors as a list, and one error bare.
  const listed = wireErrors.safeParse(thrown.data).data;
  const fields = wireError.safeParse(thrown.data).data?.fields ?? [];
  return sortErrors(call, listed ?? [{ code: thrown.errorCode, message: thrown.message, fields }]);
}
