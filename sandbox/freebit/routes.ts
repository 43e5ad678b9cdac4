import { randomBytes } from 'node:crypto';
import { Router } from 'express';
import { z } from 'zod';
import { RESULT_CODES, STATES } from '../../providers/freebit/unconfirmed.ts';
import type { Call } from '../faults/board.ts';
import type { Gateway } from '../faults/gateway.ts';
import { bodyText, CallerError, htmlPage, parseJson, staffBody, type Reply } from '../http.ts';
import type { Credentials } from '../options.ts';
import { activationOperations } from './activation.ts';
import type { Carrier } from './carrier.ts';
import { changeOperations } from './changes.ts';
import { lineOperations } from './lines.ts';
import {
  FreebitError,
  NO_VOICE_OPTIONS,
  SUCCESS,
  UNSUPPORTED_REQUEST,
  type Fields,
  type Operations,
  talkOption,
} from './wire.ts';

const SIGN_IN = '/authOem/';
const OPERATIONS: Operations = { ...lineOperations, ...activationOperations, ...changeOperations };

export const FREEBIT_OPERATIONS = [SIGN_IN, ...Object.keys(OPERATIONS)];

const requestBody = z.record(z.string(), z.unknown());
const lineChanges = z
  .strictObject({
    eid: z.string(),
    iccid: z.string(),
    planCode: z.string(),
    simKind: z.string(),
    contractLine: z.string(),
    state: z.string(),
  })
  .partial();

/** A line from before the portal, such as a migrated client has. */
const EXISTING_LINE = {
  eid: '',
  planCode: 'PASI_50G',
  simKind: 'E0',
  contractLine: '4G',
  state: STATES.active,
};

const success = (fields: Fields): Reply => ({
  status: 200,
  body: { resultCode: SUCCESS, status: { message: 'OK', statusCode: '200' }, ...fields },
});

// The code is a number here and text on success, since both are met with.
const failure = (message: string, code = UNSUPPORTED_REQUEST): Reply => ({
  status: 200,
  body: { resultCode: Number(code) || code, status: { message, statusCode: '400' } },
});

export function freebitRoutes(carrier: Carrier, credentials: Credentials, gateway: Gateway): Router {
  /** A restart forgets them, which a client must survive as it does an expired key. */
  const authKeys = new Set<unknown>();

  function signIn({ oemId, oemKey }: Fields): Reply {
    if (oemId !== credentials.freebitOemId || oemKey !== credentials.freebitOemKey)
      return failure('Authentication failed', RESULT_CODES.badCredentials);
    const authKey = randomBytes(16).toString('hex');
    authKeys.add(authKey);
    return success({ authKey });
  }

  const bodyOf = (form: string): Fields | undefined =>
    requestBody.safeParse(parseJson(new URLSearchParams(form).get('json') ?? '')).data;

  function liveLineIn(form: string): Call['line'] {
    const account = bodyOf(form)?.account;
    const line = typeof account === 'string' ? carrier.find(account) : undefined;
    return line && line.state !== STATES.cancelled ? { account: line.account, eid: line.eid } : undefined;
  }

  function answer(path: string, form: string): Reply {
    const operation = OPERATIONS[path];
    if (!operation && path !== SIGN_IN) return htmlPage(404, '404 Not Found');
    const body = bodyOf(form);
    if (!body) return failure('The form field json is missing or malformed', RESULT_CODES.invalidRequest);
    if (!operation) return signIn(body);
    if (!authKeys.has(body.authKey)) return failure('The authKey is not valid', RESULT_CODES.expiredKey);
    try {
      return success(carrier.store.transaction(() => operation.run(carrier, body)));
    } catch (error) {
      if (error instanceof FreebitError) return failure(error.message, error.code);
      throw error;
    }
  }

  return Router()
    .use('/emptool/api', (request, response) => {
      const { path } = request;
      return gateway(request, response, {
        provider: 'freebit',
        operation: path,
        writes: OPERATIONS[path]?.writes ?? false,
        line: OPERATIONS[path]?.writes ? liveLineIn(bodyText(request)) : undefined,
        apply: () => answer(path, bodyText(request)),
        refusal: failure,
        denial: () => htmlPage(403, '403 Forbidden'),
      });
    })
    .post('/sandbox/freebit/lines', (request, response) => {
      const values = {
        ...EXISTING_LINE,
        ...staffBody(request, lineChanges.extend({ account: z.string().optional() })),
      };
      response.json(
        carrier.add({ ...values, ...(values.simKind === 'E0' && { talkOption: NO_VOICE_OPTIONS }) }),
      );
    })
    .patch('/sandbox/freebit/lines/:account', (request, response) => {
      const line = carrier.find(request.params.account);
      if (!line) throw new CallerError(`No such line: ${request.params.account}`, 404);
      const { talkOption: flags, ...changes } = staffBody(
        request,
        lineChanges.extend({ talkOption: talkOption.optional() }),
      );
      response.json(
        carrier.edit(line, { ...changes, ...(flags && { talkOption: { ...line.talkOption, ...flags } }) }),
      );
    });
}
