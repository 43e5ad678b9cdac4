import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Gateway } from '../faults/gateway.ts';
import { bodyText, htmlPage, originOf, parseJson, staffBody, type Reply } from '../http.ts';
import { replyOf, SalesforceError } from './errors.ts';
import { operationOf } from './operations.ts';
import type { Org } from './org.ts';
import { Quota } from './quota.ts';
import { keepWordsInStep } from './replace-words.ts';
import { allowsDuplicates, locate, type RestRequest } from './request.ts';
import { createRestApi } from './rest.ts';
import { oauthRefusal, type Sessions } from './sessions.ts';

const quotaChange = z.strictObject({ used: z.int().min(0), allowed: z.int().min(1) }).partial();

const restRequest = (request: Request): RestRequest => ({
  method: request.method,
  ...locate(request.originalUrl),
  body: request.method === 'GET' ? undefined : parseJson(bodyText(request)),
  ifUnmodifiedSince: request.get('If-Unmodified-Since'),
  writer: {
    clientName: /client=([^,;\s]+)/.exec(request.get('Sforce-Call-Options') ?? '')?.[1],
    allowsDuplicates: allowsDuplicates(request.get('Sforce-Duplicate-Rule-Header')),
  },
});

export function salesforceRoutes(org: Org, sessions: Sessions, gateway: Gateway): Router {
  const handle = createRestApi(org);
  const quota = new Quota(org.profile);
  const updateWords = keepWordsInStep(org);

  function answer(request: Request, call: RestRequest): Reply {
    if (!sessions.isValid(request.get('Authorization')?.replace(/^Bearer /, '') ?? ''))
      return new SalesforceError('INVALID_SESSION_ID', 'Session expired or invalid', [], 401).reply;
    return quota.spend(() => replyOf(() => handle(call)));
  }

  return Router()
    .use((_request, _response, next) => {
      updateWords();
      next();
    })
    .put('/sandbox/salesforce/quota', (request, response) => {
      response.json(Object.assign(quota.small, staffBody(request, quotaChange)));
    })
    .post('/services/oauth2/token', (request, response) =>
      gateway(request, response, {
        provider: 'salesforce',
        operation: 'token',
        writes: false,
        apply: () => sessions.exchange(new URLSearchParams(bodyText(request)), originOf(request)),
        refusal: oauthRefusal,
        denial: () => htmlPage(403, '403 Forbidden'),
      }),
    )
    .use('/services/data', (request, response) => {
      const call = restRequest(request);
      return gateway(request, response, {
        provider: 'salesforce',
        operation: operationOf(call),
        writes: call.method !== 'GET',
        apply: () => answer(request, call),
        refusal: (message, code = 'FIELD_CUSTOM_VALIDATION_EXCEPTION') =>
          new SalesforceError(code, message, [], code === 'INVALID_SESSION_ID' ? 401 : 400).reply,
        denial: () =>
          new SalesforceError('API_DISABLED_FOR_ORG', 'API is not enabled for this Organization', [], 403)
            .reply,
      });
    });
}
