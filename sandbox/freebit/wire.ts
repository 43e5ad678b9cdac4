import { z } from 'zod';
import { RESULT_CODES, ROAMING_FLAG, STATES } from '../../providers/freebit/unconfirmed.ts';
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

export const flag = z.enum(['10', '20']);

export const planCode = z.string().min(1).max(32);

export const talkOption = z.partialRecord(z.enum(['voiceMail', 'callWaiting', ROAMING_FLAG]), flag);

export const NO_VOICE_OPTIONS = { voiceMail: '20', callWaiting: '20', [ROAMING_FLAG]: '20' };

export const refusal = (message: string): FreebitError =>
  new FreebitError(RESULT_CODES.invalidRequest, message);

export function lineInService(carrier: Carrier, number: string): Line {
  const line = lineOf(carrier, number);
  if (line.state !== STATES.active) throw refusal('The line is not in service');
  return line;
}

/** A line that takes a change now, which it does not while another is under way. */
export function idleLine(carrier: Carrier, number: string): Line {
  const line = lineInService(carrier, number);
  if (line.underWay)
    throw new FreebitError(RESULT_CODES.changeRunning, 'A change is still running for this line');
  return line;
}
