import { createSecretKey, randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { jwtVerify, SignJWT } from 'jose';
import { DAY, MINUTE, SECOND } from '../../domain/time.ts';
import { hmac, newToken, sha256 } from '../hashes.ts';

export const ACCESS_LIFETIME = 15 * MINUTE;
export const REFRESH_LIFETIME = 7 * DAY;

export interface Tokens {
  accessToken: string;
  expiresAt: string;
  refreshToken: string;
}

export interface Session {
  id: string;
  userId: string;
}

/** An access token counts only while its session is in Redis, so ending the session ends the token at once. */
export function sessions(redis: Redis, secret: string) {
  const signingKey = createSecretKey(hmac(secret, 'access-token'), 'hex');
  const keyOf = (sessionId: string): string => `session:${sessionId}`;

  return {
    async open(userId: string): Promise<Tokens> {
      const id = randomUUID();
      const refreshToken = `${id}.${newToken()}`;
      await redis.set(keyOf(id), sha256(refreshToken), 'PX', REFRESH_LIFETIME);
      const expires = Math.floor((Date.now() + ACCESS_LIFETIME) / SECOND);
      const accessToken = await new SignJWT({ sid: id })
        .setProtectedHeader({ alg: 'HS256' })
        .setSubject(userId)
        .setIssuedAt()
        .setExpirationTime(expires)
        .sign(signingKey);
      return { accessToken, refreshToken, expiresAt: new Date(expires * SECOND).toISOString() };
    },

    async authenticate(accessToken: string): Promise<Session | undefined> {
      const verified = await jwtVerify<{ sid: string; sub: string }>(accessToken, signingKey, {
        algorithms: ['HS256'],
      }).catch(() => undefined);
      if (!verified) return undefined;
      const { sid, sub } = verified.payload;
      return (await redis.exists(keyOf(sid))) ? { id: sid, userId: sub } : undefined;
    },
  };
}
