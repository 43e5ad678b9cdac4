import { z } from 'zod';
import { isComplete } from '../../../domain/account/address-change.ts';
import { nextInvoice } from '../../../domain/billing.ts';
import { address } from '../../../domain/input/address.ts';
import { line, optional } from '../../../domain/input/fold.ts';
import { firstName, language, lastName, phone } from '../../../domain/input/person.ts';
import type { User } from '../../../store/users.ts';
import { changeAddress, changeProfile } from '../../../workflows/index.ts';
import { userReply } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { runErrors, runInTurn } from '../../runs.ts';
import { addressReply } from '../access/verification.ts';
import { invoiceSummary, presentInvoice } from './billing.ts';
import { eligibility } from './eligibility.ts';
import { refuseLockedName } from './id-standing.ts';
import { cachedReads } from './reads.ts';
import { accountRun, accountWorkflowIds, idempotentlyIfKeyed } from './runs.ts';

const profileReply = userReply
  .extend({
    phone: z.string().optional(),
    company: z.string().optional(),
    address: addressReply,
    language,
    marketingConsent: z.boolean(),
    lastLoginAt: z.iso.datetime().optional(),
  })
  .meta({ id: 'Profile' });

const profileBody = z
  .object({
    firstName,
    lastName,
    phone,
    company: optional(line(120)),
    language,
    marketingConsent: z.boolean(),
  })
  .partial()
  .refine((body) => Object.keys(body).length > 0, 'Must have a field to change')
  .meta({ minProperties: 1 })
  .transform((body) => ('company' in body ? { ...body, company: body.company ?? '' } : body));

export function profileRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;
  const { defaultLanguage, syncsAccount } = dependencies.settings.account;
  const cached = cachedReads(dependencies);

  const profileOf = async (user: User): Promise<z.output<typeof profileReply>> => ({
    ...user,
    ...(await cached.profile(user)),
    language: user.language ?? defaultLanguage,
    lastLoginAt: user.lastLoginAt?.toISOString(),
  });

  return [
    route({
      method: 'get',
      path: '/api/me',
      summary: 'The signed-in user, with their phone number and address',
      reply: profileReply,
      errors: ['ACCOUNT_CONFLICT'],
      handle: ({ user }) => profileOf(user),
    }),

    route({
      method: 'patch',
      path: '/api/me',
      summary: 'Change the name, phone, company, language or consent. An empty company clears it',
      body: profileBody,
      reply: profileReply,
      errors: ['ACCOUNT_CONFLICT', 'NAME_LOCKED', 'IDEMPOTENCY_KEY_REUSED', ...runErrors('WHMCS')],
      async handle(input) {
        const { user, body: changes } = input;
        const { id, sfAccountId, whmcsClientId } = user;
        await idempotentlyIfKeyed(store, input, async (requestId) => {
          await refuseLockedName(dependencies, user, changes);
          await runInTurn(temporal, changeProfile, store.pseudonym(JSON.stringify(changes)), {
            ...accountRun(user, accountWorkflowIds.profile(whmcsClientId), 'Change a profile'),
            args: [{ requestId, customer: { id, sfAccountId, whmcsClientId }, changes, syncsAccount }],
          });
          return {};
        });
        return profileOf((await store.users.findById(id)) ?? user);
      },
    }),

    route({
      method: 'get',
      path: '/api/me/status',
      summary: 'What the dashboard shows',
      errors: ['ACCOUNT_CONFLICT'],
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
      errors: ['IDEMPOTENCY_KEY_REUSED', ...runErrors('SALESFORCE', 'WHMCS')],
      handle: (input) =>
        idempotentlyIfKeyed(store, input, async (requestId) => {
          const { user, body } = input;
          const { sfAccountId, whmcsClientId } = user;
          // A client's changes take turns, and a request for the address that is being written joins that run.
          await runInTurn(temporal, changeAddress, store.pseudonym(JSON.stringify(body)), {
            ...accountRun(user, accountWorkflowIds.address(whmcsClientId), 'Change an address'),
            args: [{ requestId, customer: { sfAccountId, whmcsClientId }, address: body, syncsAccount }],
          });
          return { address: body };
        }),
    }),
  ];
}
