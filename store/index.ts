import type { Redis } from 'ioredis';
import type { Identity } from '../domain/customer.ts';
import { HOUR } from '../domain/time.ts';
import { audit } from './audit.ts';
import { codes } from './codes.ts';
import type { Database } from './connections.ts';
import { hmac } from './hashes.ts';
import { ledger } from './ledger.ts';
import { nonces } from './nonces.ts';
import { passwords } from './passwords.ts';
import { processes } from './processes.ts';
import { requests } from './requests.ts';
import { sessions } from './sessions.ts';
import { tickets } from './tickets.ts';
import { users } from './users.ts';

export interface StoreSettings {
  authSecret: string;
  idHashKey: string;
  hashConcurrency: number;
  auditRetentionDays: number;
}

export function createStore(db: Database, redis: Redis, settings: StoreSettings) {
  return {
    /** Stands for an email or other personal data in workflow ids, keys and logs. */
    pseudonym: (text: string): string => hmac(settings.idHashKey, text).slice(0, 32),

    users: users(db),
    processes: processes(db),
    ledger: ledger(db),
    requests: requests(db),
    audit: audit(db, settings.auditRetentionDays),

    passwords: passwords(settings.hashConcurrency),
    codes: codes(redis, settings.authSecret),
    verifiedEmails: tickets<Identity & { email: string }>(redis, 'verified', HOUR),
    sessions: sessions(redis, settings.authSecret),
    nonces: nonces(redis),
  };
}

export type Store = ReturnType<typeof createStore>;
