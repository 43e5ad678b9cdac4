import { z } from 'zod';
import { certificateFile, flag, hostAndPort, privateKeyFile, text, word, words } from './values.ts';

const payloadKey = text
  .regex(
    /^[\w-]+:[A-Za-z0-9+/]{43}=$/,
    'must be id:key pairs, separated by commas, each key 32 bytes in base64',
  )
  .transform((pair) => {
    const [id = '', key = ''] = pair.split(':');
    return { id, key: Buffer.from(key, 'base64') };
  });

const payloadKeys = words
  .refine((pairs) => pairs.length > 0, 'is not set')
  .refine(
    (pairs) => new Set(pairs.map((pair) => pair.split(':')[0])).size === new Set(pairs).size,
    'has two keys with one id. Give the new key a new id',
  )
  .pipe(z.tuple([payloadKey], payloadKey));

export const encryption = z.object({ PAYLOAD_KEYS: payloadKeys });

export const temporal = z.object({
  ...encryption.shape,
  TEMPORAL_ADDRESS: hostAndPort,
  TEMPORAL_NAMESPACE: text.default('default'),
  // gRPC would quote the key in its complaint.
  TEMPORAL_API_KEY: text.regex(/^[!-~]+$/, 'must be the key alone, in half-width characters').optional(),
  TEMPORAL_TLS: flag.optional(),
  TEMPORAL_TLS_SERVER_NAME: word.optional(),
  TEMPORAL_TLS_CA_PATH: certificateFile.optional(),
  TEMPORAL_TLS_CERT_PATH: certificateFile.optional(),
  TEMPORAL_TLS_KEY_PATH: privateKeyFile.optional(),
});
