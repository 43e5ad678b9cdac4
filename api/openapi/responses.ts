import { STATUS_CODES } from 'node:http';
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import type { Route } from '../route.ts';
import { replySchema, type JsonSchema } from './schemas.ts';

const ERROR = { $ref: '#/components/schemas/Error' };
const REQUEST_ID = { 'X-Request-Id': { $ref: '#/components/headers/RequestId' } };
const RETRY_AFTER = { 'Retry-After': { $ref: '#/components/headers/RetryAfter' } };

const FROM_PROVIDERS: ErrorCode[] = [
  'SALESFORCE_REFUSED',
  'WHMCS_REFUSED',
  'FREEBIT_REFUSED',
  'SERVICE_UNAVAILABLE',
];

/** A route's own refusals, and those that follow from what it takes and who may call it. */
function errorsOf({
  method,
  path,
  access = 'user',
  params,
  query,
  body,
  upload,
  errors = [],
}: Route): ErrorCode[] {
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
    ...when(writes, 'CANCELLED', 'STILL_PROCESSING'),
    ...when(path.startsWith('/api/'), ...FROM_PROVIDERS),
    'INTERNAL_ERROR',
  ];
}

const json = (schema: JsonSchema) => ({ 'application/json': { schema } });

function errorResponse(status: number, codes: ErrorCode[]): object {
  const lines = codes.map((code) => `- \`${code}\`: ${ERRORS[code].message}`);
  if (status === 503) lines.push('- Any other code: a provider is down or misconfigured.');
  const mayWait = status === 423 || codes.some((code) => ERRORS[code].category === 'RETRIABLE');
  return {
    description: lines.join('\n'),
    headers: { ...REQUEST_ID, ...(mayWait && RETRY_AFTER) },
    content: json(ERROR),
  };
}

function contentOf({ method, reply, mediaType }: Route): object | undefined {
  if (reply) return json(replySchema(reply));
  return method === 'get' ? { [mediaType ?? '*/*']: {} } : undefined;
}

/** Every status that a route can give. */
export function responsesOf(route: Route): Record<number, object> {
  const responses: Record<number, object> = {};
  const codes = [...new Set(errorsOf(route))];
  for (const status of new Set(codes.map((code) => ERRORS[code].status))) {
    const withStatus = codes.filter((code) => ERRORS[code].status === status);
    responses[status] = errorResponse(status, withStatus);
  }
  for (const status of [route.status ?? 200, ...(route.otherStatuses ?? [])])
    responses[status] = { description: STATUS_CODES[status], headers: REQUEST_ID, content: contentOf(route) };
  return responses;
}
