import type { ErrorRequestHandler } from 'express';
import { z } from 'zod';
import { ERRORS } from '../domain/errors.ts';
import { FaultError, type Fault } from '../domain/faults.ts';
import { SECOND } from '../domain/time.ts';
import type { Alerts } from '../providers/alerts.ts';
import { ProviderError } from '../providers/call.ts';
import { isLostClient } from '../providers/whmcs/lost-client.ts';
import { errorCode } from './listed.ts';

export const errorReply = z
  .object({
    success: z.literal(false),
    errorCategory: z.enum(['PERMANENT', 'RETRIABLE', 'TRANSIENT']),
    code: errorCode,
    message: z.string().describe('Fit to show a customer'),
    fields: z.record(z.string(), z.string()).optional().describe('Each problem, by the path of its field'),
    captchaRequired: z.literal(true).optional(),
    requestId: z.string(),
  })
  .meta({ id: 'Error' });

/** What Express and its body reader throw at a malformed request. */
const requestError = z.object({ status: z.number().min(400).max(499) });

const BUGS = [TypeError, RangeError, ReferenceError, SyntaxError, z.ZodError];

function faultOf(error: unknown): Omit<Fault, 'kind' | 'detail'> {
  if (isLostClient(error)) return { code: 'ACCOUNT_CONFLICT' };
  // The API only reads, and a provider that refuses a read has found no fault with the customer's request.
  if (error instanceof ProviderError && error.fault.kind === 'refused')
    return { code: 'SERVICE_UNAVAILABLE' };
  if (error instanceof FaultError) return error.fault;
  const status = requestError.safeParse(error).data?.status;
  if (status === 413) return { code: 'BODY_TOO_LARGE' };
  if (error instanceof URIError) return { code: 'NOT_FOUND' };
  if (status) return { code: 'VALIDATION_FAILED', fields: { body: 'Could not be read' } };
  // Anything else came from Postgres, Redis or Temporal.
  return { code: BUGS.some((bug) => error instanceof bug) ? 'INTERNAL_ERROR' : 'SERVICE_UNAVAILABLE' };
}

/** Tells staff when a provider refuses one of the API's own calls. A run or a finding tells them of the rest. */
export const alertOnRefusal =
  (alerts: Alerts): ErrorRequestHandler =>
  (error: unknown, _request, response, next) => {
    if (error instanceof ProviderError && !isLostClient(error))
      alerts.notifyOfRefusal(
        error,
        `The API's log has the details, under request ${response.get('X-Request-Id') ?? ''}.`,
      );
    next(error);
  };

/** The one place where a failure becomes a reply. The message comes from the table, so it never quotes a provider. */
export const replyWithError: ErrorRequestHandler = (error: unknown, request, response, next) => {
  if (response.headersSent) return next(error);
  const { code, fields, captchaRequired, retryAfterMs = 2 * SECOND } = faultOf(error);
  const { status, category, message } = ERRORS[code];
  if (category === 'TRANSIENT') request.log.error({ error, code }, 'A request failed');
  if (category === 'RETRIABLE' || status === 423)
    response.set('Retry-After', String(Math.ceil(retryAfterMs / SECOND)));
  const requestId = response.get('X-Request-Id') ?? '';
  const reply: z.output<typeof errorReply> = {
    success: false,
    errorCategory: category,
    code,
    message,
    fields,
    captchaRequired,
    requestId,
  };
  response.status(status).set('Cache-Control', 'no-store').json(reply);
};
