import { z } from 'zod';
import { general } from './general.ts';
import { encryption } from './temporal.ts';
import { exactUrl, origins, ownSecret, port, text } from './values.ts';

export const codecServer = z.object({
  ...general.shape,
  ...encryption.shape,
  CODEC_PORT: port.default(4020),
  CODEC_ORIGINS: origins.default([]),
  CODEC_TOKEN: ownSecret.optional(),
  CODEC_JWKS_URL: exactUrl.optional(),
  CODEC_AUDIENCE: text.optional(),
  CODEC_ISSUER: text.optional(),
});
