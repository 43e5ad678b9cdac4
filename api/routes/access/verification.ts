import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { workflowIds } from '../../../domain/ids.ts';
import { email, oneTimeCode } from '../../../domain/input/person.ts';
import { verification } from '../../../workflows/index.ts';
import { checkCode, codeUsed, sendCode } from '../../../workflows/access/messages.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, startOrJoin, withinDeadline } from '../../runs.ts';

export const addressReply = z.object({
  address1: z.string(),
  address2: z.string().optional(),
  city: z.string(),
  state: z.string(),
  postcode: z.string(),
  country: z.string(),
});

const prefill = z
  .object({
    firstName: z.string(),
    lastName: z.string(),
    phone: z.string(),
    company: z.string(),
    address: addressReply,
  })
  .partial();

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

export function verificationRoutes({ store, temporal }: ApiDependencies): Route[] {
  const runOf = (address: string) => ({
    ...FOR_CUSTOMER,
    workflowId: workflowIds.verification(store.pseudonym(address)),
    args: [address] as [string],
    staticSummary: 'Verify an email address by a mailed code',
  });

  return [
    route({
      method: 'post',
      path: '/api/auth/get-started/send-code',
      summary: 'Mail a one-time code',
      access: 'public',
      body: z.object({ email }),
      reply: z.object({ sent: z.literal(true) }),
      async handle({ body }) {
        const signal = { signal: sendCode, signalArgs: [randomUUID()] as [string] };
        await withinDeadline(temporal, () =>
          temporal.workflow.signalWithStart(verification, { ...runOf(body.email), ...signal }),
        );
        return { sent: true as const };
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/get-started/verify-code',
      summary: 'Check a code, and learn which way in fits the address',
      access: 'public',
      body: z.object({ email, code: oneTimeCode }),
      reply: verifyReply,
      async handle({ body, request }) {
        const run = runOf(body.email);
        const matches = await store.codes.match(run.workflowId, body.code);
        const verdict = await withinDeadline(temporal, () =>
          temporal.workflow.executeUpdateWithStart(checkCode, {
            args: [{ matches }],
            startWorkflowOperation: startOrJoin(verification, run),
          }),
        );
        if (!verdict.verified) return verdict;
        if (!(await store.codes.consume(run.workflowId))) {
          return { verified: false as const, error: 'otp_expired' as const, attemptsRemaining: 0 };
        }
        const sessionToken = await store.verifiedEmails.issue({ email: body.email, ...verdict.identity });
        // The run would end by its timer anyway, so this may fail.
        await temporal.workflow
          .getHandle(run.workflowId)
          .signal(codeUsed)
          .catch((error: unknown) => request.log.warn({ error }, 'Could not end a verification'));
        return { verified: true as const, sessionToken, ...verdict.identity };
      },
    }),
  ];
}
