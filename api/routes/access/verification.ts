import { z } from 'zod';
import type { Identity, Profile } from '../../../domain/customer.ts';
import { optional } from '../../../domain/input/fold.ts';
import { email, language, oneTimeCode, token } from '../../../domain/input/person.ts';
import type { ApiDependencies } from '../../context.ts';
import { setCookie } from '../../cookies.ts';
import { route, type Route } from '../../route.ts';
import { verificationCodesOf } from './codes.ts';
import { openHandoff } from './handoff.ts';

export const addressReply = z
  .object({
    address1: z.string(),
    address2: z.string().optional(),
    city: z.string(),
    state: z.string(),
    postcode: z.string(),
    country: z.string(),
  })
  .meta({ id: 'Address' });

const prefill = z
  .object({
    firstName: z.string(),
    lastName: z.string(),
    phone: z.string(),
    company: z.string(),
    address: addressReply,
  })
  .partial()
  .meta({ id: 'Prefill' });

const verifyReply = z.union([
  z.object({
    verified: z.literal(true),
    accountStatus: z.enum(['portal_exists', 'whmcs_unmapped', 'sf_unmapped', 'new_customer']),
    sessionToken: z.string(),
    prefill: prefill.optional(),
  }),
  z.object({
    verified: z.literal(false),
    error: z.enum(['otp_invalid', 'otp_expired', 'otp_max_attempts']),
    attemptsRemaining: z.int(),
  }),
]);

/** Adds what the person typed as a guest, unless they are a customer whose own records say better. */
function withGuestDetails(identity: Identity, verifiedEmail: string, guest: Profile | undefined): Identity {
  const isNew = ['new_customer', 'sf_unmapped'].includes(identity.accountStatus);
  if (!isNew || guest?.email !== verifiedEmail) return identity;
  const { firstName, lastName, address } = guest;
  return { ...identity, prefill: { ...identity.prefill, firstName, lastName, address } };
}

export function verificationRoutes(dependencies: ApiDependencies): Route[] {
  const { store } = dependencies;
  return [
    route({
      method: 'post',
      path: '/api/auth/get-started/send-code',
      summary: 'Mail a one-time code',
      access: 'public',
      body: z.object({ email, language: optional(language) }),
      reply: z.object({ sent: z.literal(true) }),
      errors: ['RATE_LIMITED', 'STILL_PROCESSING'],
      async handle({ body, request }) {
        await verificationCodesOf(dependencies, request, body.email).send(body.language);
        return { sent: true as const };
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/get-started/verify-code',
      summary: 'Check a code, and learn which way in fits the address',
      access: 'public',
      body: z.object({ email, code: oneTimeCode, handoffToken: optional(token) }),
      reply: verifyReply,
      errors: ['RATE_LIMITED', 'STILL_PROCESSING'],
      async handle({ body: { email, code, handoffToken }, request, response }) {
        const codes = verificationCodesOf(dependencies, request, email);
        const verdict = await codes.check(code);
        if (!verdict.verified) return verdict;

        const guest = handoffToken ? await store.guests.read(handoffToken) : undefined;
        const identity = withGuestDetails(verdict.found, email, guest);
        const sessionToken = await store.verifiedEmails.issue({ email, ...identity });
        const handoff =
          identity.accountStatus === 'portal_exists' &&
          (await openHandoff(dependencies, email, verdict.codeId));

        // Last, so that any failure above leaves the code usable.
        if (!(await codes.useUp()))
          return { verified: false as const, error: 'otp_expired' as const, attemptsRemaining: 0 };
        if (handoff) setCookie(dependencies, response, 'gs_verified', handoff);
        return { verified: true as const, sessionToken, ...identity };
      },
    }),
  ];
}
