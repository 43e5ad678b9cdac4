import type { KeyObject } from 'node:crypto';
import { SignJWT } from 'jose';
import { z } from 'zod';
import type { OrderType } from '../../domain/catalog.ts';
import { Call } from '../call.ts';
import { postForm } from '../http.ts';
import type { FieldMap } from './fields.ts';
import type { QuotaSettings } from './quota.ts';
import type { ValueMap } from './values.ts';

export interface SalesforceSettings {
  loginUrl: string;
  audience: string;
  clientId: string;
  username: string;
  privateKey: KeyObject;
  pricebookId: string;
  fields: FieldMap;
  values?: ValueMap;
  /** The `Status` that a fulfilled Order gets, in the org's word. */
  doneStatus?: string;
  /** The `SuppliedEmail` of a Case that is about no customer. */
  supportEmail?: string;
  /** The order types that need a verified ID. */
  idCheckFor?: OrderType[];
  copiesSignIns?: boolean;
  quota?: QuotaSettings;
  timeoutMs: number;
}

export interface Session {
  accessToken: string;
  instanceUrl: string;
  orgId: string;
  /** The integration user's. */
  userId: string;
}

const tokenReply = z
  .object({ access_token: z.string(), instance_url: z.url(), id: z.url() })
  .transform((reply): Session => ({
    accessToken: reply.access_token,
    instanceUrl: reply.instance_url.replace(/\/$/, ''),
    orgId: reply.id.split('/').at(-2) ?? '',
    userId: reply.id.split('/').at(-1) ?? '',
  }));

const refusal = z.object({ error: z.string(), error_description: z.string().default('') });

/** The JWT bearer exchange. jsforce's own has no deadline, and its refresh can loop for ever. */
export async function signIn(settings: SalesforceSettings): Promise<Session> {
  const assertion = await new SignJWT()
    .setProtectedHeader({ alg: 'RS256' })
    .setIssuer(settings.clientId)
    .setSubject(settings.username)
    .setAudience(settings.audience)
    .setExpirationTime('3m')
    .sign(settings.privateKey);
  const form = new URLSearchParams({ grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer', assertion });
  const { timeoutMs } = settings;
  const call = new Call({
    provider: 'Salesforce',
    operation: 'sign-in',
    writes: false,
    timeoutMs,
    secrets: [assertion],
  });
  return call.run(async (signal) => {
    const { status, json } = await postForm(`${settings.loginUrl}/services/oauth2/token`, form, signal);
    if (status === 200) return call.parse(tokenReply, json);
    const reason = status < 500 && refusal.safeParse(json).data;
    throw reason
      ? call.fail('misconfigured', `${reason.error}: ${reason.error_description}`, reason.error)
      : call.badStatus(status);
  });
}
