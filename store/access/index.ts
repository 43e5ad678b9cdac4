import type { Redis } from 'ioredis';
import type { Identity } from '../../domain/customer.ts';
import { HOUR } from '../../domain/time.ts';
import { codes } from './codes.ts';
import { limits } from './limits.ts';
import { passwords } from './passwords.ts';
import { sessions } from './sessions.ts';
import { tickets } from './tickets.ts';

export function accessStores(redis: Redis, settings: { authSecret: string; hashConcurrency: number }) {
  return {
    passwords: passwords(settings.hashConcurrency),
    codes: codes(redis, settings.authSecret),
    verifiedEmails: tickets<Identity & { email: string }>(redis, 'verified', HOUR),
    sessions: sessions(redis, settings.authSecret),
    limits: limits(redis),
  };
}
