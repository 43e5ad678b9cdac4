import { STATUS_CODES } from 'node:http';
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import { errorReply } from '../errors.ts';
import type { Route } from '../route.ts';
import { replySchema, type JsonSchema, type NamedSchemas } from './schemas.ts';

const REQUEST_ID = { 'X-Request-Id': { $ref: '#/components/headers/RequestId' } };
const RETRY_AFTER = { 'Retry-After': { $ref: '#/components/headers/RetryAfter' } };

/** A route's own refusals, and those that follow from what it takes and who may call it. */
function errorsOf(route: Route): ErrorCode[] {
  const { method, path, access = 'user', params, query, body, upload, isSelfContained, errors = [] } = route;
  const writes = method !== 'get';
  const when = (applies: unknown, ...codes: ErrorCode[]): ErrorCode[] => (applies ? codes : []);
  return [
    ...errors,
    ...when(writes || (query ?? body), 'VALIDATION_FAILED'),
    ...when(access === 'user', 'UNAUTHENTICATED', 'RATE_LIMITED'),
    ...when(access === 'user' && writes, 'CSRF_FAILED'),
    ...when(typeof access === 'object', 'INVALID_SIGNATURE'),
    ...when(params, 'NOT_FOUND'),
    ...when(writes && !upload, 'BODY_TOO_LARGE'),
    ...when(path.startsWith('/api/') && !isSelfContained, 'SERVICE_UNAVAILABLE'),
    'INTERNAL_ERROR',
  ];
}

const json = (schema: JsonSchema) => ({ 'application/json': { schema } });

function errorResponse(status: number, codes: ErrorCode[], schema: JsonSchema): object {
  const lines = codes.map((code) => `- \`${code}\`: ${ERRORS[code].message}`);
  if (codes.includes('SERVICE_UNAVAILABLE'))
    lines.push('- Any other `TRANSIENT` code means the same, and tells staff more.');
  const mayWait = status === 423 || codes.some((code) => ERRORS[code].category === 'RETRIABLE');
  return {
    description: lines.join('\n'),
    headers: { ...REQUEST_ID, ...(mayWait && RETRY_AFTER) },
    content: json(schema),
  };
}

function contentOf({ reply, events }: Route, named: NamedSchemas): object | undefined {
  if (events) return { 'text/event-stream': { schema: replySchema(events, named) } };
  return reply && json(replySchema(reply, named));
}

/** Every status that a route can give. */
export function responsesOf(route: Route, named: NamedSchemas): Record<number, object> {
  const responses: Record<number, object> = {};
  const error = replySchema(errorReply, named);
  const codes = [...new Set(errorsOf(route))];
  for (const status of new Set(codes.map((code) => ERRORS[code].status))) {
    const withStatus = codes.filter((code) => ERRORS[code].status === status);
    responses[status] = errorResponse(status, withStatus, error);
  }
  for (const status of [route.status ?? 200, ...(route.otherStatuses ?? [])])
    responses[status] = {
      description: STATUS_CODES[status],
      headers: REQUEST_ID,
      content: contentOf(route, named),
    };
  return responses;
}
