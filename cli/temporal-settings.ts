import { X509Certificate } from 'node:crypto';
import type { z } from 'zod';
import type { TemporalSettings } from '../temporal/client.ts';
import { EncryptionCodec } from '../temporal/codec.ts';
import { CommandError } from './command-error.ts';
import type { temporal } from './settings/schema.ts';

export function temporalSettings(settings: z.output<typeof temporal>): TemporalSettings {
  const {
    TEMPORAL_TLS_CERT_PATH: crt,
    TEMPORAL_TLS_KEY_PATH: key,
    TEMPORAL_TLS_CA_PATH: ca,
    TEMPORAL_API_KEY: apiKey,
  } = settings;
  if (!crt !== !key)
    throw new CommandError('TEMPORAL_TLS_CERT_PATH and TEMPORAL_TLS_KEY_PATH must be set together.');
  if (crt && key && !new X509Certificate(crt).checkPrivateKey(key))
    throw new CommandError(
      'TEMPORAL_TLS_KEY_PATH is not the key of the certificate in TEMPORAL_TLS_CERT_PATH.',
    );
  const tls = (settings.TEMPORAL_TLS ?? Boolean(crt ?? ca ?? apiKey)) && {
    serverNameOverride: settings.TEMPORAL_TLS_SERVER_NAME,
    serverRootCACertificate: ca,
    clientCertPair: crt && key && { crt, key: Buffer.from(key.export({ type: 'pkcs8', format: 'pem' })) },
  };
  return {
    namespace: settings.TEMPORAL_NAMESPACE,
    connection: { address: settings.TEMPORAL_ADDRESS, apiKey, tls },
    codec: new EncryptionCodec(settings.PAYLOAD_KEYS),
  };
}
