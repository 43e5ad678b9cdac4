import type { Request } from 'express';
import type { z } from 'zod';
import type { FieldProblems } from '../domain/errors.ts';
import { Refusal } from '../domain/faults.ts';
import { inPlainWords } from '../domain/input/plain-words.ts';
import { foldExact, shapeOf } from '../domain/input/shape.ts';
import { keysOfBody, strayKeys } from '../domain/input/stray-keys.ts';

const MAX_PROBLEMS = 30;

export const invalid = (fields: FieldProblems): Refusal => new Refusal('VALIDATION_FAILED', { fields });

/** Parses what a caller sent, or refuses it with each field's problem. `found` are problems known already. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, found: FieldProblems = {}): T {
  const shape = shapeOf(schema);
  const fields = { ...found, ...strayKeys(shape, input) };
  const result = schema.safeParse(foldExact(shape, input), { error: inPlainWords });
  if (result.success && Object.keys(fields).length === 0) return result.data;
  for (const { path, message } of result.error?.issues.slice(0, MAX_PROBLEMS) ?? [])
    fields[path.join('.') || 'body'] ??= message;
  throw invalid(fields);
}

export function parseBody<T>(schema: z.ZodType<T>, request: Request): T {
  const body = jsonBody(request);
  return parseInput(schema, body, keysOfBody(shapeOf(schema), body, request.query));
}

export const rawBody = ({ body }: Request): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));

function jsonBody(request: Request): unknown {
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
