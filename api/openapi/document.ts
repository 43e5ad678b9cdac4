import { createRequire } from 'node:module';
import type { z } from 'zod';
import { MAX_KEY_LENGTH } from '../idempotency.ts';
import type { Route } from '../route.ts';
import type { Upload } from '../upload.ts';
import { responsesOf } from './responses.ts';
import { exampleOf, fieldsOf, inputSchema, type NamedSchemas } from './schemas.ts';

const DESCRIPTION = `Money is whole yen, instants are ISO 8601, and business dates are in Asia/Tokyo.
Text is normalised before it is checked, so full-width digits and half-width kana are accepted.
An unknown key is ignored, unless it is a near miss of a known one or a known one in the wrong place.
An unknown path, or a method that a path does not list, gets 404 \`NOT_FOUND\`.`;

const COMPONENTS = {
  parameters: {
    IdempotencyKey: {
      name: 'Idempotency-Key',
      in: 'header',
      description: "A repeat with the same key gets the first request's result.",
      schema: { type: 'string', maxLength: MAX_KEY_LENGTH },
    },
  },
  headers: {
    RequestId: { description: "The request's id in logs and workflows.", schema: { type: 'string' } },
    RetryAfter: { description: 'Seconds to wait before a repeat.', schema: { type: 'integer' } },
  },
};

const CSRF_HEADER = { in: 'header', name: 'x-csrf-token', description: 'From `GET /api/auth/csrf`.' };

const USER_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
  cookie: { type: 'apiKey', in: 'cookie', name: 'access_token' },
  refreshCookie: { type: 'apiKey', in: 'cookie', name: 'refresh_token' },
  csrf: { type: 'apiKey', ...CSRF_HEADER },
};

const signatureScheme = (name: string) => ({
  type: 'apiKey',
  in: 'header',
  name,
  description: "The HMAC-SHA256 of the body's bytes under the shared secret, in hex.",
});

/** Salesforce's call repeats two fields of its body as headers. */
const REPEATED_FIELDS = Object.entries({ 'X-SF-Timestamp': 'timestamp', 'X-SF-Nonce': 'nonce' }).map(
  ([name, field]) => ({
    name,
    in: 'header',
    required: true,
    description: `The body's \`${field}\`.`,
    schema: { type: 'string' },
  }),
);

function securityOf({ method, access = 'user', cookies = [] }: Route): object[] {
  if (typeof access === 'object') return [{ [access.header]: [] }];
  const csrf = method === 'get' ? {} : { csrf: [] };
  return [
    ...(access === 'user' || cookies.includes('access_token')
      ? [{ bearer: [] }, { cookie: [], ...csrf }]
      : []),
    ...(cookies.includes('refresh_token') ? [{ refreshCookie: [], ...csrf }] : []),
  ];
}

/** None is marked as required, since a browser sends cookies by itself and a script cannot. */
function cookieParameters({ cookies = [] }: Route): object[] {
  const schema = { type: 'string' };
  return [
    ...cookies.map((name) => ({ name, in: 'cookie', schema })),
    ...(cookies.includes('refresh_token') ? [{ ...CSRF_HEADER, schema }] : []),
  ];
}

function parametersIn(place: 'path' | 'query', fields?: z.ZodType): object[] {
  const object = fields ? inputSchema(fields) : {};
  return fieldsOf(object).map(([name, schema]) => ({
    name,
    in: place,
    required: place === 'path' || (object.required?.includes(name) ?? false),
    schema,
  }));
}

function requestBody(body: z.ZodType): object {
  const schema = inputSchema(body);
  return {
    // No body reads as an empty object.
    required: !body.safeParse({}).success,
    content: { 'application/json': { schema, example: exampleOf(schema) } },
  };
}

function uploadBody({ field, maxBytes }: Upload): object {
  const file = { type: 'string', format: 'binary', description: `At most ${maxBytes} bytes` };
  const schema = { type: 'object', properties: { [field]: file }, required: [field] };
  return { required: true, content: { 'multipart/form-data': { schema } } };
}

function operationOf(route: Route, named: NamedSchemas): object {
  const { method, path, summary, access, params, query, body, upload, errors } = route;
  const words = path.replace(/^\/api\//, '').match(/[a-z\d]+/gi) ?? [];
  const takesKey = errors?.includes('IDEMPOTENCY_KEY_REUSED');
  const isFromSalesforce = typeof access === 'object' && access.header === 'X-SF-Signature';
  return {
    operationId: method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(''),
    summary,
    tags: [path.startsWith('/api/') ? path.split('/')[2] : 'operations'],
    security: securityOf(route),
    parameters: [
      ...parametersIn('path', params),
      ...parametersIn('query', query),
      ...cookieParameters(route),
      ...(isFromSalesforce ? REPEATED_FIELDS : []),
      ...(takesKey ? [{ $ref: '#/components/parameters/IdempotencyKey' }] : []),
    ],
    requestBody: upload ? uploadBody(upload) : body && requestBody(body),
    responses: responsesOf(route, named),
  };
}

/** The route table as OpenAPI 3.1. */
export function openApiDocument(routes: Route[]): object {
  const { version } = createRequire(import.meta.url)('#package') as { version: string };
  const paths: Record<string, Record<string, object>> = {};
  const schemas: NamedSchemas = {};
  const securitySchemes: Record<string, object> = { ...USER_SCHEMES };
  for (const route of routes) {
    const { access, method, path } = route;
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method] = operationOf(route, schemas);
    if (typeof access === 'object') securitySchemes[access.header] = signatureScheme(access.header);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Kaitsu', version, description: DESCRIPTION },
    paths,
    components: { schemas, ...COMPONENTS, securitySchemes },
  };
}
