import { randomUUID } from 'node:crypto';
import type { Request, RequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import { Histogram } from 'prom-client';
import { SECOND } from '../domain/time.ts';
import { tracer, type Span } from '../providers/tracing.ts';

declare module 'express-serve-static-core' {
  interface Request {
    id: string;
    /** Adds the request's id to each line. */
    readonly log: Logger;
  }
}

const duration = new Histogram({
  name: 'kaitsu_http_request_duration_seconds',
  help: 'Requests to the API, by the pattern of their route',
  labelNames: ['method', 'route', 'status'],
  buckets: [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
});

/** The caller's id reaches history and logs unencrypted, so only a plain one is taken. */
const PLAIN_ID = /^[\w.-]{1,100}$/;

/** By convention, the status of a request whose caller left before the reply. */
const CALLER_LEFT = 499;

const statusOf = (response: Response): number => (response.headersSent ? response.statusCode : CALLER_LEFT);

/** `request.log`, made only for the few requests that log more than their one line. */
export const logProperty = (logger: Logger): PropertyDescriptor => ({
  get(this: Request) {
    return logger.child({ requestId: this.id });
  },
});

/** Gives each request an id, and at its end one log line and one measurement. */
export function observeRequests(logger: Logger): RequestHandler {
  return (request, response, next) => {
    const startedAt = performance.now();
    const given = request.headers['x-request-id'];
    const requestId = typeof given === 'string' && PLAIN_ID.test(given) ? given : randomUUID();
    request.id = requestId;
    response.setHeader('X-Request-Id', requestId);

    response.on('close', () => {
      const elapsed = performance.now() - startedAt;
      // Headers and query strings hold tokens, so they are never logged.
      const { method, path } = request;
      const status = statusOf(response);
      const route = (request.route as { path: string } | undefined)?.path ?? 'unmatched';
      duration.observe({ method, route, status }, elapsed / SECOND);
      logger.info({ requestId, method, path, status, ms: Math.round(elapsed) }, 'Request');
    });
    next();
  };
}

/** A span that lasts until the reply has ended. */
export function requestSpan(route: string, request: Request, response: Response): Span {
  const { method, id, headers } = request;
  const span = tracer.start(`${method} ${route}`, {
    kind: 'SERVER',
    attributes: { 'http.request.method': method, 'http.route': route, 'kaitsu.request_id': id },
    traceparent: headers.traceparent?.toString(),
  });
  response.on('close', () => {
    const status = statusOf(response);
    span.end(status >= 500 ? String(status) : undefined, { 'http.response.status_code': status });
  });
  return span;
}
