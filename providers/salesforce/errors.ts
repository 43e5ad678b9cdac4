import { z } from 'zod';
import type { FaultKind } from '../../domain/faults.ts';
import type { Call, ProviderError } from '../call.ts';

const PASSING = [
  'REQUEST_LIMIT_EXCEEDED',
  'UNABLE_TO_LOCK_ROW',
  'INSERT_UPDATE_DELETE_NOT_ALLOWED_DURING_MAINTENANCE',
  'CANNOT_EXECUTE_FLOW_TRIGGER',
  'CANNOT_INSERT_UPDATE_ACTIVATE_ENTITY',
];
const UNANSWERED = ['SERVER_UNAVAILABLE', 'UNKNOWN_EXCEPTION', 'QUERY_TIMEOUT'];
const MISCONFIGURED =
  /^(INVALID_(SESSION_ID|AUTH_HEADER|FIELD|FIELD_FOR_INSERT_UPDATE|TYPE|OR_NULL_FOR_RESTRICTED_PICKLIST)|MALFORMED_QUERY|INSUFFICIENT_ACCESS.*|API_.*DISABLED.*|FORBIDDEN|FAILED_ACTIVATION|STORAGE_LIMIT_EXCEEDED)$/;
/** What the innocent parts of an all-or-none call show. */
const BYSTANDERS = ['PROCESSING_HALTED', 'ALL_OR_NONE_OPERATION_ROLLED_BACK'];

// Collections name the code `statusCode`.
const wireError = z
  .object({
    errorCode: z.string().optional(),
    statusCode: z.string().optional(),
    message: z.string().default(''),
  })
  .transform(({ errorCode, statusCode, message }) => ({
    code: errorCode ?? statusCode ?? 'UNKNOWN_EXCEPTION',
    message,
  }));

export const wireErrors = z.array(wireError);
type WireErrors = z.output<typeof wireErrors>;

function kindOf(code: string, message: string): FaultKind {
  if (PASSING.includes(code) || message.includes('UNABLE_TO_LOCK_ROW')) return 'passing';
  return MISCONFIGURED.test(code) ? 'misconfigured' : 'refused';
}

/** Sorts by code, since messages come in the org's language. */
export function sortErrors(call: Call, errors: WireErrors): ProviderError {
  const culprit = errors.find(({ code }) => !BYSTANDERS.includes(code));
  if (!culprit) return call.unanswered('the call was rolled back with no reason given');
  const { code, message } = culprit;
  if (UNANSWERED.includes(code)) return call.unanswered(`${code}: ${message}`);
  return call.fail(kindOf(code, message), `${code}: ${message}`, code);
}

const jsforceError = z.object({ errorCode: z.string(), message: z.string(), data: z.unknown().optional() });

/** Sorts what jsforce throws for an HTTP error. Anything else is a network failure, and is returned as it is. */
export function sortThrown(call: Call, error: unknown): unknown {
  const thrown = jsforceError.safeParse(error).data;
  if (!thrown) return error;
  const status = Number(/^ERROR_HTTP_(\d+)$/.exec(thrown.errorCode)?.[1]);
  if (status === 412) return call.fail('refused', 'the record has changed', 'PRECONDITION_FAILED');
  if (status) return call.badStatus(status);
  return sortErrors(
    call,
    wireErrors.safeParse(thrown.data).data ?? [{ code: thrown.errorCode, message: thrown.message }],
  );
}
