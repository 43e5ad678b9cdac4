import type { Redis } from 'ioredis';
import { CODE_LIFETIME } from '../../domain/access/verification.ts';
import type { Grant } from '../users.ts';

type WantedEmail = Grant & { newEmail: string };

/** The address that each user last asked to change to, for as long as its code is valid. */
export function wantedEmails(redis: Redis) {
  const keyOf = (userId: string): string => `wanted-email:${userId}`;
  return {
    async keep(wanted: WantedEmail): Promise<void> {
      await redis.set(keyOf(wanted.userId), JSON.stringify(wanted), 'PX', CODE_LIFETIME);
    },

    async read(userId: string): Promise<WantedEmail | undefined> {
      const json = await redis.get(keyOf(userId));
      return json ? (JSON.parse(json) as WantedEmail) : undefined;
    },
  };
}
