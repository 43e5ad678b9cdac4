// Staff change emails and merge clients in WHMCS, whose hook can be lost. So whatever trusts an inbox asks WHMCS first.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Request } from 'express';
import { hasLoginEmail } from '../../../domain/access/standing.ts';
import { Refusal } from '../../../domain/faults.ts';
import { SECOND } from '../../../domain/time.ts';
import type { User } from '../../../store/users.ts';
import { startCustomerCheck } from '../../../temporal/audits.ts';
import type { ApiDependencies } from '../../context.ts';
import { audit } from '../../audit.ts';
import { mention } from './waiting.ts';

const SIGN_IN_PATIENCE = 2 * SECOND;

type Caller = [dependencies: ApiDependencies, request: Request, user: User];

const askWhmcs = async (...[{ whmcs }, , user]: Caller): Promise<boolean> =>
  hasLoginEmail(await whmcs.findClient(user.whmcsClientId), user);

/** The check opens the finding that asks staff to relink the login. */
async function reportOldEmail(...[dependencies, request, user]: Caller): Promise<void> {
  const { temporal } = dependencies;
  await audit(dependencies, request, 'old-email-refused', user);
  await mention(temporal, request, () => startCustomerCheck(temporal, { clientId: user.whmcsClientId }));
}

/** A link alone lets its holder in, so this also rejects while WHMCS cannot be asked. */
export async function checkInboxOfLink(...caller: Caller): Promise<void> {
  if (await askWhmcs(...caller)) return;
  await reportOldEmail(...caller);
  throw new Refusal('RESET_LINK_EXPIRED');
}

/** A code needs the password too, so while WHMCS cannot be asked, the last audit's word will do. */
export async function checkInboxOfCode(...caller: Caller): Promise<void> {
  const [{ store }, , user] = caller;
  const hasNoFinding = async (): Promise<boolean> =>
    !(await store.findings.ofClients([user.whmcsClientId])).some(({ kind }) => kind === 'email-changed');
  const answer = await Promise.race([
    askWhmcs(...caller).catch(() => undefined),
    sleep(SIGN_IN_PATIENCE, undefined, { ref: false }),
  ]);
  if (answer ?? (await hasNoFinding())) return;
  await reportOldEmail(...caller);
  throw new Refusal('ACCOUNT_CONFLICT');
}
