import type { Request } from 'express';
import type { z } from 'zod';
import type { FieldProblems } from '../domain/errors.ts';
import { Refusal } from '../domain/faults.ts';

const MAX_PROBLEMS = 30;

export const invalid = (fields: FieldProblems): Refusal => new Refusal('VALIDATION_FAILED', { fields });

/** Parses what a caller sent, or refuses it with each field's problem. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? 'Is required' : undefined),
  });
  if (result.success) return result.data;
  const fields: FieldProblems = {};
  for (const { path, message } of result.error.issues.slice(0, MAX_PROBLEMS))
    fields[path.join('.') || 'body'] ??= message;
  throw invalid(fields);
}

export const rawBody = ({ body }: Request): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));

export function jsonBody(request: Request): unknown {
  const bytes = rawBody(request);
  if (bytes.length === 0) return {};
  // A form on another site cannot send this type, which is what keeps the public routes from being forged.
  if (!request.is('json')) throw invalid({ body: 'Content-Type must be application/json' });
  try {
    // Strict, since Shift_JIS read as UTF-8 would garble a name without a word.
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw invalid({ body: 'Must be JSON, encoded as UTF-8' });
  }
}
