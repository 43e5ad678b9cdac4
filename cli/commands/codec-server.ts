import type { Server } from 'node:http';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import type { z } from 'zod';
import { sameSecret } from '../../store/hashes.ts';
import { createCodecServer, type CodecServerOptions } from '../../temporal/codec-server.ts';
import { EncryptionCodec } from '../../temporal/codec.ts';
import { CommandError } from '../command-error.ts';
import { close, listen, stopRequested } from '../lifecycle.ts';
import { createLogger } from '../logger.ts';
import { isProduction } from '../settings/general.ts';
import { loadSettings } from '../settings/read.ts';
import { codecServer } from '../settings/schema.ts';

type CodecSettings = z.output<typeof codecServer>;

function tokenCheck(settings: CodecSettings): CodecServerOptions['isAllowed'] {
  const { CODEC_TOKEN, CODEC_JWKS_URL, CODEC_AUDIENCE: audience, CODEC_ISSUER: issuer } = settings;
  if (!CODEC_TOKEN && !CODEC_JWKS_URL) {
    if (!isProduction(settings.NODE_ENV) && settings.HOST === '127.0.0.1') return () => Promise.resolve(true);
    throw new CommandError(
      'Set CODEC_JWKS_URL or CODEC_TOKEN: whoever reaches the codec server can decrypt personal data.',
    );
  }
  if (CODEC_JWKS_URL && !audience)
    throw new CommandError("Set CODEC_AUDIENCE, or any of the issuer's tokens would pass.");
  const keys = CODEC_JWKS_URL && createRemoteJWKSet(new URL(CODEC_JWKS_URL));
  return async (token) => {
    if (!token) return false;
    if (CODEC_TOKEN && sameSecret(token, CODEC_TOKEN)) return true;
    const claims = { audience, issuer, requiredClaims: ['exp'] };
    return keys
      ? jwtVerify(token, keys, claims).then(
          () => true,
          () => false,
        )
      : false;
  };
}

export function startCodecServer(settings: CodecSettings): Promise<Server> {
  const options = { origins: settings.CODEC_ORIGINS, isAllowed: tokenCheck(settings) };
  return listen(
    createCodecServer(new EncryptionCodec(settings.PAYLOAD_KEYS), options),
    settings.HOST,
    settings.CODEC_PORT,
    'CODEC_PORT',
  );
}

export async function run(): Promise<void> {
  const { settings, warnings } = loadSettings(codecServer);
  const logger = createLogger('codec-server', 'info');
  for (const warning of warnings) logger.warn(warning);
  const stop = stopRequested();
  const server = await startCodecServer(settings);
  logger.info({ port: settings.CODEC_PORT }, 'Codec server ready');
  await stop;
  await close(server, 1000);
}
