import { z } from 'zod';
import { isComplete } from '../../../domain/account/address-change.ts';
import { nextInvoice } from '../../../domain/billing.ts';
import { address } from '../../../domain/input/address.ts';
import { changeAddress } from '../../../workflows/index.ts';
import { userReply } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { runInTurn } from '../../runs.ts';
import { addressReply } from '../access/verification.ts';
import { invoiceSummary, presentInvoice } from './billing.ts';
import { eligibility } from './eligibility.ts';
import { cachedReads } from './reads.ts';
import { accountRun, accountWorkflowIds, idempotentlyIfKeyed } from './runs.ts';

export function profileRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;
  const cached = cachedReads(dependencies);

  return [
    route({
      method: 'get',
      path: '/api/me',
      summary: 'The signed-in user, with their phone number and address',
      reply: userReply.extend({
        phone: z.string().optional(),
        company: z.string().optional(),
        address: addressReply,
      }),
      handle: async ({ user }) => ({ ...user, ...(await cached.profile(user)) }),
    }),

    route({
      method: 'get',
      path: '/api/me/status',
      summary: 'What the dashboard shows',
      reply: z.object({
        hasPaymentMethod: z.boolean(),
        addressComplete: z.boolean(),
        eligibility,
        nextInvoice: invoiceSummary.optional(),
      }),
      async handle({ user }) {
        const [payMethods, profile, offering, invoices] = await Promise.all([
          cached.payMethods(user),
          cached.profile(user),
          cached.eligibility(user),
          cached.invoices(user),
        ]);
        const next = nextInvoice(invoices);
        return {
          hasPaymentMethod: dependencies.whmcs.canAnyPay(payMethods),
          addressComplete: isComplete(profile.address),
          eligibility: offering,
          nextInvoice: next && presentInvoice(next),
        };
      },
    }),

    route({
      method: 'patch',
      path: '/api/me/address',
      summary: 'Change the address. A new one needs a new eligibility check',
      body: address,
      reply: z.object({ address: addressReply }),
      errors: ['IDEMPOTENCY_KEY_REUSED'],
      handle: (input) =>
        idempotentlyIfKeyed(store, input, async (requestId) => {
          const { user, body } = input;
          const { sfAccountId, whmcsClientId } = user;
          // A client's changes take turns, and a request for the address that is being written joins that run.
          await runInTurn(temporal, changeAddress, store.pseudonym(JSON.stringify(body)), {
            ...accountRun(user, accountWorkflowIds.address(whmcsClientId), 'Change an address'),
            args: [{ requestId, customer: { sfAccountId, whmcsClientId }, address: body }],
          });
          return { address: body };
        }),
    }),
  ];
}
