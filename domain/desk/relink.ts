import { z } from 'zod';
import { isClosed, type BillingClient } from '../billing.ts';
import type { Account } from '../customer.ts';
import { Refusal } from '../faults.ts';
import { fold, optional } from '../input/fold.ts';
import { email } from '../input/person.ts';
import { salesforceId, whmcsId } from '../input/records.ts';
import type { DeskRequest, Login } from './person.ts';

const folded = <T extends z.ZodType>(field: T) =>
  z.preprocess((value) => (typeof value === 'string' ? fold(value).replace(/^#/, '') : value), field);

// Strict, since a misspelt key would have the login moved by guess.
const relinkRequest = z.strictObject({
  who: z.unknown(),
  client: optional(folded(whmcsId)),
  account: optional(folded(salesforceId('001'))),
  email: optional(email),
});

export interface RelinkRequest extends DeskRequest {
  client?: number | string;
  account?: string;
  email?: string;
}

type Wanted = z.output<typeof relinkRequest>;

export type Links = Pick<Login, 'email' | 'whmcsClientId' | 'sfAccountId'>;

export interface Relinked {
  from: Login;
  to: Links;
  /** Why the Account was not given the login's client and email. */
  accountProblem?: string;
}

export const cannotRelink = (detail: string): Refusal => new Refusal('LOGIN_NOT_RELINKABLE', { detail });

export function parseRelink(request: unknown): Wanted {
  const { data, error } = relinkRequest.safeParse(request);
  if (data) return data;
  throw new Refusal('VALIDATION_FAILED', {
    detail: `Could not read \`${String(error.issues[0]?.path[0] ?? 'a key')}\`. \`client\` is a WHMCS client's id, \`account\` a Salesforce Account's id, and \`email\` an email address.`,
  });
}

/** The client that staff named, or else the one that their changes point to. Undefined if only an email can lead to it. */
export function intendedClientId(
  wanted: Wanted,
  own: BillingClient | undefined,
  account: Account,
): number | undefined {
  if (wanted.client) return wanted.client;
  const usable = own && !isClosed(own) ? own.id : undefined;
  if (usable && (wanted.email ?? wanted.account)) return usable;
  return account.whmcsClientId === undefined || account.whmcsClientId === own?.id
    ? usable
    : account.whmcsClientId;
}

/** A login's email is its client's, or it could not sign in. A mistyped id must not hand it to a stranger's inbox. */
export function intendedEmail(wanted: Wanted, login: Login, client: BillingClient, account: Account): string {
  const isSameClient = client.id === login.whmcsClientId;
  if (isSameClient && wanted.account && !wanted.email) return login.email;
  const present = email.safeParse(client.email).data;
  const has = `WHMCS client ${client.id} has the email ${client.email}`;
  if (!present) throw cannotRelink(`${has}, which no login can have. Correct it in WHMCS.`);
  if (isClosed(client) && (!isSameClient || present !== (wanted.email ?? login.email)))
    throw cannotRelink(
      `WHMCS client ${client.id} is Closed. Name the customer's present one with --client, or make it Active.`,
    );
  if (wanted.email && wanted.email !== present)
    throw cannotRelink(`${has}, not ${wanted.email}. Change it in WHMCS first.`);
  if (wanted.email ?? (isSameClient || present === login.email || account.whmcsClientId === client.id))
    return present;
  throw cannotRelink(
    `${has}, and the login has ${login.email}. If they are one person, add --email ${present}`,
  );
}
