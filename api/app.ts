import { randomUUID } from 'node:crypto';
import cors from 'cors';
import express, { type Express, type Request, type RequestHandler } from 'express';
import helmet from 'helmet';
import type { Logger } from 'pino';
import { pinoHttp } from 'pino-http';
import { Refusal } from '../domain/faults.ts';
import { requestId } from '../providers/request-id.ts';
import { authenticate } from './authentication.ts';
import type { ApiDependencies } from './context.ts';
import { replyWithError } from './errors.ts';
import { jsonBody, parseInput } from './input.ts';
import type { Route } from './route.ts';
import { allRoutes } from './routes/index.ts';
import { checkSignature } from './signed-calls.ts';

export function createApp(dependencies: ApiDependencies): Express {
  const { settings, logger } = dependencies;
  const app = express().set('trust proxy', settings.trustProxy).set('etag', false);
  app.use(requestLog(logger));
  app.use(helmet());
  app.use(
    cors({
      origin: settings.portalOrigins,
      credentials: true,
      exposedHeaders: ['Retry-After', 'X-Request-Id'],
    }),
  );
  // Kept as bytes, because a signature covers the body as it was sent.
  app.use(express.raw({ type: () => true, limit: '100kb' }));
  for (const route of allRoutes(dependencies)) app[route.method](route.path, serve(route, dependencies));
  app.use(() => {
    throw new Refusal('NOT_FOUND');
  });
  return app.use(replyWithError);
}

function requestLog(logger: Logger): RequestHandler {
  return pinoHttp({
    logger,
    quietReqLogger: true,
    customAttributeKeys: { reqId: 'requestId' },
    genReqId(request, response) {
      // The caller's id reaches history and logs unencrypted, so only a plain one is taken.
      const id = /^[\w.-]{1,100}$/.exec(String(request.headers['x-request-id'] ?? ''))?.[0] ?? randomUUID();
      response.setHeader('X-Request-Id', id);
      return id;
    },
    // Headers and query strings hold tokens, so they are never logged.
    wrapSerializers: false,
    serializers: {
      req: ({ method, path }: Request) => ({ method, path }),
      res: ({ statusCode }: { statusCode: number }) => ({ statusCode }),
    },
  });
}

/** Authenticates, parses, handles and replies, in that order for every route. */
function serve(route: Route, dependencies: ApiDependencies): RequestHandler {
  const { access = 'user' } = route;
  return (request, response) =>
    requestId.run(response.get('X-Request-Id'), async () => {
      response.set('Cache-Control', 'private, no-store');
      const user = access === 'user' ? await authenticate(dependencies, request) : undefined;
      if (typeof access === 'object')
        await checkSignature(dependencies, request, access.signedWith, access.header);

      const params = route.params?.safeParse(request.params);
      if (params?.success === false) throw new Refusal('NOT_FOUND');
      const query = route.query && parseInput(route.query, request.query);
      const body = route.body && parseInput(route.body, jsonBody(request));

      response.status(route.status ?? 200);
      const reply = await route.handle({ params: params?.data, query, body, user, request, response });
      if (response.headersSent) return;
      if (route.reply) response.json(route.reply.parse(reply));
      else response.end();
    });
}
