import type { Redis } from 'ioredis';
import { accessStores } from './access/index.ts';
import { cache } from './cache.ts';
import type { Keys } from './cache/sealing.ts';
import { chargeHolds } from './charge-holds.ts';
import { eligibilityChecks } from './eligibility-checks.ts';
import { eventStores } from './events.ts';
import { findings } from './findings.ts';
import { lineRegistry } from './line-registry.ts';
import { lineStores } from './lines.ts';
import { auditWorkspace } from './audit-workspace.ts';
import { audit } from './audit.ts';
import type { Database } from './connections.ts';
import { hmac } from './hashes.ts';
import { idHashKey } from './id-hash-key.ts';
import { idUploads } from './id-uploads.ts';
import { ledger } from './ledger.ts';
import { logins } from './logins.ts';
import { nonces } from './nonces.ts';
import { processes } from './processes.ts';
import { requests } from './requests.ts';
import { settlements } from './settlements.ts';
import { signInCopies } from './sign-in-copies.ts';
import { users } from './users.ts';

export interface StoreSettings {
  authSecret: string;
  idHashKey: string;
  payloadKeys: Keys;
  hashConcurrency: number;
  auditRetentionDays: number;
}

export function createStore(db: Database, redis: Redis, settings: StoreSettings) {
  const userStore = users(db);
  const pseudonym = (text: string): string => hmac(settings.idHashKey, text).slice(0, 32);
  return {
    /** Stands for an email or other personal data in workflow ids, keys and logs. */
    pseudonym,
    idHashKey: idHashKey(db, pseudonym),

    users: userStore,
    logins: logins(db, pseudonym),
    eligibilityChecks: eligibilityChecks(db),
    idUploads: idUploads(db, settings.payloadKeys, pseudonym),
    signInCopies: signInCopies(db),
    processes: processes(db),
    ledger: ledger(db),
    requests: requests(db),
    audit: audit(db, settings.auditRetentionDays),

    ...accessStores(redis, userStore, settings),
    cache: cache(redis, settings.payloadKeys),
    ...eventStores(db),
    ...lineStores(db),
    lineRegistry: lineRegistry(db),
    chargeHolds: chargeHolds(db),
    findings: findings(db),
    settlements: settlements(db),
    auditWorkspace: auditWorkspace(db),
    nonces: nonces(redis),
  };
}

export type Store = ReturnType<typeof createStore>;
