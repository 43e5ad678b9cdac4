import { z } from 'zod';
import { host, oneOf, text } from './values.ts';

/** Only these exact values relax a guard, so that a slip such as `prod` errs on the safe side. */
export const isProduction = (nodeEnv = 'development'): boolean => !['development', 'test'].includes(nodeEnv);

export const general = z.object({
  NODE_ENV: text.default('development'),
  LOG_LEVEL: oneOf(['trace', 'debug', 'info', 'warn', 'error']).default('info'),
  HOST: host.default('127.0.0.1'),
});
