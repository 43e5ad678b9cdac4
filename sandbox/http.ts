import express, { type ErrorRequestHandler, type Request } from 'express';
import { z } from 'zod';

export interface Reply {
  status: number;
  /** A string is sent as HTML, and anything else as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
}

/** Each simulator parses its own wire format, whatever the content type claims. */
export const readBody = express.text({ type: () => true, limit: '40mb' });

export const bodyText = (request: Request): string => (typeof request.body === 'string' ? request.body : '');

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The address at which the caller reached the sandbox, which is a proxy's if there is one. */
export function originOf(request: Request): string {
  const forwarded = (name: string): string | undefined => request.get(name)?.split(',')[0]?.trim();
  return `${forwarded('X-Forwarded-Proto') ?? 'http'}://${forwarded('X-Forwarded-Host') ?? request.get('Host') ?? ''}`;
}

export const htmlPage = (status: number, title: string): Reply => ({
  status,
  body: `<!doctype html><html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>`,
});

/** A mistake by whoever made the call, as opposed to a failure of the sandbox. */
export class CallerError extends Error {
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

export const staffBody = <T>(request: Request, schema: z.ZodType<T>): T =>
  schema.parse(parseJson(bodyText(request) || '{}'));

export const queryText = (request: Request, name: string): string | undefined =>
  z.string().optional().parse(request.query[name]);

// Express's own errors, such as a body that is too large, have this shape too.
const callersMistake = z.object({ status: z.number().min(400).max(499), message: z.string() });

export const replyToErrors =
  (onError: (error: unknown) => void): ErrorRequestHandler =>
  (error: unknown, _request, response, next) => {
    if (response.headersSent) return next(error);
    const mistake =
      error instanceof z.ZodError
        ? { status: 400, message: z.prettifyError(error) }
        : callersMistake.safeParse(error).data;
    if (!mistake) onError(error);
    response.status(mistake?.status ?? 500).json({ error: mistake?.message ?? 'The sandbox failed' });
  };
