import { z } from 'zod';
import { SalesforceError } from './errors.ts';
import type { Writer } from './records.ts';

/** A REST call, or one part of a composite. */
export interface RestRequest {
  method: string;
  /** What follows the version, such as `['sobjects', 'Order', id]`. */
  path: string[];
  query: URLSearchParams;
  body: unknown;
  ifUnmodifiedSince?: string;
  writer: Writer;
}

export const allowsDuplicates = (header = ''): boolean => /\ballowSave=true\b/i.test(header);

export function locate(url: string): Pick<RestRequest, 'path' | 'query'> {
  const [, path = '', query] = /^\/services\/data\/v\d+\.\d\/([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  return { path: path.split('/').filter(Boolean), query: new URLSearchParams(query) };
}

export function parseBody<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(body);
  if (!result.success) throw new SalesforceError('JSON_PARSER_ERROR', z.prettifyError(result.error));
  return result.data;
}

export const recordBody = z.record(z.string(), z.unknown());

export const collectionBody = z.object({
  allOrNone: z.boolean().default(false),
  records: z.array(z.looseObject({ attributes: z.object({ type: z.string() }) })).max(200),
});

export const compositeBody = z.object({
  allOrNone: z.boolean().default(false),
  compositeRequest: z
    .array(
      z.object({
        method: z.string(),
        url: z.string(),
        referenceId: z.string().regex(/^\w+$/),
        body: z.unknown().optional(),
        httpHeaders: z.record(z.string(), z.string()).optional(),
      }),
    )
    .min(1)
    .max(25),
});
