import { z } from 'zod';
import { file, flag, payloadKeys, text } from './values.ts';

export const encryption = z.object({ PAYLOAD_KEYS: payloadKeys });

export const temporal = z.object({
  ...encryption.shape,
  TEMPORAL_ADDRESS: text,
  TEMPORAL_NAMESPACE: text.default('default'),
  TEMPORAL_API_KEY: text.optional(),
  TEMPORAL_TLS: flag.optional(),
  TEMPORAL_TLS_SERVER_NAME: text.optional(),
  TEMPORAL_TLS_CA_PATH: file.optional(),
  TEMPORAL_TLS_CERT_PATH: file.optional(),
  TEMPORAL_TLS_KEY_PATH: file.optional(),
});
