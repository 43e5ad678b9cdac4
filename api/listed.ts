import { z } from 'zod';
import { ERRORS } from '../domain/errors.ts';

/**
 * Text that a provider's staff can set. The document lists the known values, so that a generated client catches a
 * misspelt one, and another value is passed on: it must not fail the reply.
 */
export const listed = (values: readonly string[], meta: { id?: string; description?: string } = {}) =>
  z.string().meta({ enum: [...values], ...meta });

export const errorCode = listed(Object.keys(ERRORS), { id: 'ErrorCode' });
