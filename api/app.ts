import cors from 'cors';
import express, { type Express, type Request, type RequestHandler, type Response } from 'express';
import helmet from 'helmet';
import { Refusal } from '../domain/faults.ts';
import { requestId } from '../providers/request-id.ts';
import type { User } from '../store/users.ts';
import { auditRefusal } from './audit.ts';
import { authenticate } from './authentication.ts';
import { usePlainAddresses } from './client-address.ts';
import type { ApiDependencies } from './context.ts';
import { alertOnRefusal, replyWithError } from './errors.ts';
import { parseBody, parseInput } from './input.ts';
import { limitByUser } from './limits.ts';
import { logProperty, observeRequests, requestSpan } from './observe-request.ts';
import type { Route } from './route.ts';
import { allRoutes } from './routes/index.ts';
import { checkSignature } from './signed-calls.ts';
import { dropUnread } from './upload.ts';

/** Replies are data, so they may load nothing. The headers that only shape a page's behaviour are left out. */
const securityHeaders = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: { defaultSrc: ["'none'"], frameAncestors: ["'none'"] },
  },
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
  xDnsPrefetchControl: false,
  xDownloadOptions: false,
  xPermittedCrossDomainPolicies: false,
  xPoweredBy: false,
  xXssProtection: false,
});

/** Kept as bytes, because a signature covers the body as it was sent. */
const readBody = express.raw({ type: () => true, limit: '100kb' });

const bodyHandlers = ({ method, upload }: Route): RequestHandler[] =>
  method === 'get' ? [] : [upload ? dropUnread(upload) : readBody];

export function createApp(dependencies: ApiDependencies): Express {
  const { settings, logger } = dependencies;
  const app = express().set('trust proxy', settings.trustProxy).disable('etag').disable('x-powered-by');
  Object.defineProperty(app.request, 'log', logProperty(logger));
  usePlainAddresses(app);
  app.use(observeRequests(logger), securityHeaders, crossOrigin(settings.portalOrigins));
  for (const route of allRoutes(dependencies))
    app[route.method](route.path, bodyHandlers(route), serve(route, dependencies));
  app.use(() => {
    throw new Refusal('NOT_FOUND');
  });
  return app.use(alertOnRefusal(dependencies.alerts), replyWithError);
}

function crossOrigin(origins: string[]): RequestHandler {
  const allow = cors({ origin: origins, credentials: true, exposedHeaders: ['Retry-After', 'X-Request-Id'] });
  return (request, response, next) => {
    if (request.headers.origin) return allow(request, response, next);
    // Or a CDN would give this reply, which has no CORS headers, to a browser that needs them.
    response.setHeader('Vary', 'Origin');
    next();
  };
}

/** Authenticates, limits, parses, handles and replies, in that order for every route. */
function serve(route: Route, dependencies: ApiDependencies): RequestHandler {
  const { access = 'user' } = route;

  async function answer(request: Request, response: Response): Promise<void> {
    response.setHeader('Cache-Control', 'private, no-store');
    const user = access === 'user' ? await authenticate(dependencies, request) : undefined;
    try {
      if (typeof access === 'object')
        await checkSignature(dependencies, request, access.signedWith, access.header);
      if (user) await limitByUser(dependencies, request, user.id, () => handle(request, response, user));
      else await handle(request, response);
    } catch (error) {
      await auditRefusal(dependencies, request, error, { userId: user?.id, path: route.path });
      throw error;
    }
  }

  async function handle(request: Request, response: Response, user?: User): Promise<void> {
    const params = route.params?.safeParse(request.params);
    if (params?.success === false) throw new Refusal('NOT_FOUND');
    const query = route.query && parseInput(route.query, request.query);
    const body = route.body && parseBody(route.body, request);

    response.statusCode = route.status ?? 200;
    const reply = await route.handle({ params: params?.data, query, body, user, request, response });
    if (response.headersSent) return;
    if (route.reply) response.json(route.reply.parse(reply));
    else response.end();
  }

  return (request, response) =>
    requestSpan(route.path, request, response).around(() =>
      requestId.run(request.id, answer, request, response),
    );
}
