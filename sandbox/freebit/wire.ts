import { z } from 'zod';
import { RESULT_CODES } from '../../providers/freebit/unconfirmed.ts';
import type { Carrier, Line } from './carrier.ts';

export const SUCCESS = '100';
export const NO_SUCH_ACCOUNT = '210';
export const UNSUPPORTED_REQUEST = '356';

export class FreebitError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export type Fields = Record<string, unknown>;

export interface Operation {
  writes: boolean;
  run: (carrier: Carrier, body: unknown) => Fields;
}

/** By path. */
export type Operations = Record<string, Operation>;

const operation =
  (writes: boolean) =>
  <T>(request: z.ZodType<T>, run: (carrier: Carrier, body: T) => Fields): Operation => ({
    writes,
    run(carrier, body) {
      const result = request.safeParse(body);
      if (!result.success) throw new FreebitError(RESULT_CODES.invalidRequest, z.prettifyError(result.error));
      return run(carrier, result.data);
    },
  });

export const read = operation(false);
export const write = operation(true);

export const account = z.string().regex(/^0\d{10,13}$/);

export function lineOf(carrier: Carrier, number: string): Line {
  const line = carrier.find(number);
  if (!line) throw new FreebitError(NO_SUCH_ACCOUNT, 'アカウント不在エラー');
  return line;
}
