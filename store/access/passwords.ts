import { randomBytes } from 'node:crypto';
import argon2 from 'argon2';
import pLimit from 'p-limit';
import { Refusal } from '../../domain/faults.ts';

const COST = { type: argon2.argon2id, memoryCost: 64 * 1024, timeCost: 3, parallelism: 4 } as const;
const LONGEST_QUEUE = 100;

const noise = (bytes: number): string => randomBytes(bytes).toString('base64').replaceAll('=', '');

/** Each hash takes 64 MiB and a thread of libuv's pool, so only a few run at a time, and only so many wait. */
export function passwords(concurrency: number) {
  const queue = pLimit(concurrency);
  const decoy = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${noise(16)}$${noise(32)}`;

  async function inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (queue.pendingCount >= LONGEST_QUEUE) throw new Refusal('RATE_LIMITED');
    return queue(work);
  }

  return {
    hash: (password: string): Promise<string> => inTurn(() => argon2.hash(password, COST)),

    /** With no hash it is false, and takes as long as a wrong password does. */
    verify: (hash: string | undefined, password: string): Promise<boolean> =>
      inTurn(() => argon2.verify(hash ?? decoy, password)),
  };
}
