import argon2 from 'argon2';
import pLimit from 'p-limit';

const COST = { type: argon2.argon2id, memoryCost: 64 * 1024, timeCost: 3, parallelism: 4 } as const;

/** Each hash takes 64 MiB and a thread of libuv's pool, so only a few run at a time. */
export function passwords(concurrency: number) {
  const inTurn = pLimit(concurrency);
  return {
    hash: (password: string): Promise<string> => inTurn(() => argon2.hash(password, COST)),
    verify: (hash: string, password: string): Promise<boolean> => inTurn(() => argon2.verify(hash, password)),
  };
}
