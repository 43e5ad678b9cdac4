import { hasLoginEmail } from '../../access/standing.ts';
import type { CustomerFacts } from '../facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

/** Another client that the login's Account names, as it does once staff have merged two clients by hand. */
function otherClientId({ account, clientId }: CustomerFacts): number | undefined {
  const named = account && 'id' in account ? account.whmcsClientId : undefined;
  return named === clientId ? undefined : named;
}

function movedClient(facts: CustomerFacts): Disagreement[] | undefined {
  const { login, client, clientId } = facts;
  if (!login) return [];
  const other = otherClientId(facts);
  if (client === 'unknown' && !other) return undefined;
  const isEmptied = typeof client === 'object' && client.status === 'Closed' && !hasLoginEmail(client, login);
  const signs = [
    client === 'deleted' && 'That client is deleted, or was merged into another.',
    isEmptied && `That client is Closed, and now has the email ${client.email}.`,
    other && `The customer's Account names WHMCS client ${other}.`,
  ].filter(Boolean);
  const detail = [`The login ${login.email} uses WHMCS client ${clientId}.`, ...signs].join(' ');
  return signs.length > 0 ? [{ records: {}, detail }] : [];
}

function changedEmail(facts: CustomerFacts): Disagreement[] | undefined {
  const { login, client } = facts;
  // One finding for one cause.
  if (!login || client === 'deleted' || movedClient(facts)?.length) return [];
  if (client === 'unknown') return undefined;
  if (hasLoginEmail(client, login)) return [];
  if (facts.isChangingEmail) return undefined;
  const detail = `The WHMCS client now has the email ${client.email}, but its login has ${login.email}. The customer can neither reset the password nor sign in on a new device.`;
  return [{ records: {}, detail }];
}

export const LOGIN_KINDS = {
  'email-changed': {
    title: 'A login has an old email',
    advice:
      "If the new email is the customer's, run `kaitsu relink WHO --email NEW`, with the login's email for WHO. If not, put the old one back in WHMCS.",
    check: changedEmail,
  },
  'client-moved': {
    title: "A login's client was merged or closed",
    advice:
      "Run `kaitsu relink WHO --client ID`, with the login's email and the customer's present client. If the Account names the wrong client, correct it. If the customer has left, run `kaitsu close-login WHO`.",
    check: movedClient,
  },
} satisfies Record<string, Kind>;
