import { z } from 'zod';
import { text } from './values.ts';

export const general = z.object({
  NODE_ENV: text.default('development'),
  LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error']).default('info'),
  HOST: text.default('127.0.0.1'),
});
