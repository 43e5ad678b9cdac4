import type { Redis } from 'ioredis';
import type { Identity, Profile } from '../../domain/customer.ts';
import { DAY, HOUR } from '../../domain/time.ts';
import { CODE_LIFETIME, HANDOFF_LIFETIME } from '../../domain/access/verification.ts';
import type { Grant, Users } from '../users.ts';
import { codes } from './codes.ts';
import { csrfTokens } from './csrf.ts';
import { limits } from './limits.ts';
import { locks } from './locks.ts';
import { passwords } from './passwords.ts';
import { sessions } from './sessions.ts';
import { tickets } from './tickets.ts';
import { tries } from './tries.ts';
import { unansweredGuesses } from './unanswered.ts';
import { wantedEmails } from './wanted-emails.ts';

export const DEVICE_LIFETIME = 30 * DAY;

export function accessStores(
  redis: Redis,
  users: Users,
  settings: { authSecret: string; hashConcurrency: number },
) {
  return {
    passwords: passwords(settings.hashConcurrency),
    codes: codes(redis, settings.authSecret),
    unansweredGuess: unansweredGuesses(redis, settings.authSecret),
    sessions: sessions(redis, settings.authSecret, users),
    csrfTokens: csrfTokens(settings.authSecret),
    limits: limits(redis),
    tries: tries(redis),
    locks: locks(redis),
    wantedEmails: wantedEmails(redis),

    guests: tickets<Profile>(redis, 'guest', HOUR),
    verifiedEmails: tickets<Identity & { email: string }>(redis, 'verified', HOUR),
    loginHandoffs: tickets<{ email: string; workflowId: string }>(redis, 'handoff', HANDOFF_LIFETIME),
    pendingSignIns: tickets<Grant & { codeId: string }>(redis, 'sign-in', CODE_LIFETIME),
    devices: tickets<Grant>(redis, 'device', DEVICE_LIFETIME),
    resetTokens: tickets<Grant>(redis, 'reset', HOUR),
  };
}
