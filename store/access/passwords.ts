import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import argon2 from 'argon2';
import bcrypt from 'bcrypt';
import pLimit from 'p-limit';
import { hashKind } from '../../domain/access/password-hash.ts';
import { Refusal } from '../../domain/faults.ts';

const COST = { type: argon2.argon2id, memoryCost: 64 * 1024, timeCost: 3, parallelism: 4 } as const;
const LONGEST_QUEUE = 100;

const noise = (bytes: number): string => randomBytes(bytes).toString('base64').replaceAll('=', '');

const isCurrent = (hash: string): boolean => hash.startsWith('$argon2id$') && !argon2.needsRehash(hash, COST);

/** PHP's `$2y`, and the `$2a` of all but early OpenBSD, are `$2b` by another name. */
const verifyImported = (hash: string, password: string): Promise<boolean> =>
  hashKind(hash) === 'bcrypt'
    ? bcrypt.compare(password, `$2b${hash.slice(3)}`)
    : argon2.verify(hash, password);

/** Each hash takes 64 MiB and a thread of libuv's pool, so only a few run at a time, and only so many wait. */
export function passwords(concurrency: number) {
  const queue = pLimit(concurrency);
  const decoy = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${noise(16)}$${noise(32)}`;

  async function inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (queue.pendingCount >= LONGEST_QUEUE) throw new Refusal('RATE_LIMITED');
    return queue(work);
  }

  let usualMs: number | undefined;

  async function verifyCurrent(hash: string, password: string): Promise<boolean> {
    const startedAt = performance.now();
    const matches = await argon2.verify(hash, password);
    usualMs = performance.now() - startedAt;
    return matches;
  }

  async function verify(hash: string, password: string): Promise<boolean> {
    if (isCurrent(hash)) return verifyCurrent(hash, password);
    if (usualMs === undefined) await verifyCurrent(decoy, password);
    const [matches] = await Promise.all([verifyImported(hash, password), sleep(usualMs)]);
    return matches;
  }

  return {
    /** Whether a hash that has just matched is of today's kind and cost. */
    isCurrent,

    hash: (password: string): Promise<string> => inTurn(() => argon2.hash(password, COST)),

    /** With no hash it is false. That, and a cheaper hash, take as long as one of today's does. */
    verify: (hash: string | undefined, password: string): Promise<boolean> =>
      inTurn(() => verify(hash && hashKind(hash) ? hash : decoy, password)),
  };
}
