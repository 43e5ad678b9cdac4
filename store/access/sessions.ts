import { createSecretKey, randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { jwtVerify, SignJWT } from 'jose';
import { Refusal } from '../../domain/faults.ts';
import { DAY, MINUTE, SECOND } from '../../domain/time.ts';
import { hmac, newToken, sha256 } from '../hashes.ts';
import { grantFor, type Grant, type User, type Users } from '../users.ts';
import { LUA_NOW } from './lua.ts';

export const ACCESS_LIFETIME = 15 * MINUTE;
export const REFRESH_LIFETIME = 7 * DAY;
const LONGEST_SESSION = 30 * DAY;
/** Two tabs may refresh with the same token at nearly the same time. */
const REUSE_GRACE = 5 * SECOND;

const OPEN = `
  ${LUA_NOW}
  redis.call('hset', KEYS[1], 'grant', ARGV[1], 'current', ARGV[2], 'endsAt', now + ${LONGEST_SESSION})
  redis.call('pexpire', KEYS[1], ${REFRESH_LIFETIME})`;

const ROTATE = `
  local given, successor = ARGV[1], ARGV[2]
  local current, endsAt, usedAt = unpack(redis.call('hmget', KEYS[1], 'current', 'endsAt', 'used:' .. given))
  ${LUA_NOW}
  if current == given then
    redis.call('hset', KEYS[1], 'current', successor, 'used:' .. given, now)
    redis.call('pexpire', KEYS[1], math.min(${REFRESH_LIFETIME}, endsAt - now))
    return 1
  end
  if current == successor and now - usedAt <= ${REUSE_GRACE} then return 1 end
  redis.call('del', KEYS[1])
  return 0`;

const REGRANT = `if redis.call('exists', KEYS[1]) == 1 then redis.call('hset', KEYS[1], 'grant', ARGV[1]) end`;

export interface Tokens {
  accessToken: string;
  expiresAt: string;
  refreshToken: string;
}

export interface Session extends Grant {
  id: string;
}

/**
 * A session is one family of refresh tokens, of which only the hashes are stored.
 * An access token counts only while its session is in Redis, so ending the session ends the token at once.
 */
export function sessions(redis: Redis, secret: string, users: Users) {
  const signingKey = createSecretKey(hmac(secret, 'access-token'), 'hex');
  const keyOf = (sessionId: string): string => `sessions:${sessionId}`;
  const sessionOf = (id: string, grant: string | null | undefined): Session | undefined =>
    grant ? { id, ...(JSON.parse(grant) as Grant) } : undefined;

  const findById = async (id: string): Promise<Session | undefined> =>
    sessionOf(id, await redis.hget(keyOf(id), 'grant'));

  async function tokensFor({ id, userId }: Session, refreshToken: string): Promise<Tokens> {
    const expires = Math.floor((Date.now() + ACCESS_LIFETIME) / SECOND);
    const accessToken = await new SignJWT({ sid: id })
      .setProtectedHeader({ alg: 'HS256' })
      .setJti(randomUUID())
      .setSubject(userId)
      .setIssuedAt()
      .setExpirationTime(expires)
      .sign(signingKey);
    return { accessToken, refreshToken, expiresAt: new Date(expires * SECOND).toISOString() };
  }

  return {
    /** Pass the user whose password was checked, so that a reset made meanwhile ends this session too. */
    async open(userOrId: User | string): Promise<Tokens> {
      const user = typeof userOrId === 'string' ? await users.findById(userOrId) : userOrId;
      if (!user) throw new Refusal('UNAUTHENTICATED');
      const grant = grantFor(user);
      const id = randomUUID();
      const refreshToken = `${id}.${newToken()}`;
      await redis.eval(OPEN, 1, keyOf(id), JSON.stringify(grant), sha256(refreshToken));
      return tokensFor({ id, ...grant }, refreshToken);
    },

    findById,

    async findByAccessToken(accessToken: string): Promise<Session | undefined> {
      const verified = await jwtVerify<{ sid: string }>(accessToken, signingKey, {
        algorithms: ['HS256'],
      }).catch(() => undefined);
      const id = verified?.payload.sid;
      return id ? findById(id) : undefined;
    },

    /** The session that issued this token, whether or not the token has been used since. */
    async findByRefreshToken(refreshToken: string): Promise<Session | undefined> {
      const [id = ''] = refreshToken.split('.');
      const hash = sha256(refreshToken);
      const [grant, current, usedAt] = await redis.hmget(keyOf(id), 'grant', 'current', `used:${hash}`);
      return current === hash || usedAt ? sessionOf(id, grant) : undefined;
    },

    /** Trades a refresh token for the next. A reused one ends the session instead. */
    async rotate(session: Session, refreshToken: string): Promise<Tokens | undefined> {
      // Derived, not drawn, so that two tabs get the same successor and neither's cookie spoils the other's.
      const successor = `${session.id}.${hmac(secret, `refresh:${refreshToken}`)}`;
      const isRotated = await redis.eval(
        ROTATE,
        1,
        keyOf(session.id),
        sha256(refreshToken),
        sha256(successor),
      );
      return isRotated ? tokensFor(session, successor) : undefined;
    },

    /** Lets one session outlive the password that opened it. */
    async regrant({ id }: Session, grant: Grant): Promise<void> {
      await redis.eval(REGRANT, 1, keyOf(id), JSON.stringify(grant));
    },

    async end({ id }: Session): Promise<void> {
      await redis.del(keyOf(id));
    },
  };
}
