import { z } from 'zod';
import { isComplete } from '../../../domain/account/address-change.ts';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { eligibilityCase } from '../../../domain/account/cases.ts';
import { Refusal } from '../../../domain/faults.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { runErrors } from '../../runs.ts';
import { cachedReads } from './reads.ts';
import { accountWorkflowIds, requestFromStaff } from './runs.ts';

export const eligibility = z.string().nullable().describe('An offering type, such as `Home 1G`');

export function eligibilityRoutes(dependencies: ApiDependencies): Route[] {
  const { store, whmcs } = dependencies;
  const cached = cachedReads(dependencies);

  return [
    route({
      method: 'get',
      path: '/api/account/eligibility',
      summary: "Which Internet offering the customer's address can get",
      reply: z.object({ status: z.enum(['unknown', 'pending', 'eligible', 'ineligible']), eligibility }),
      errors: ['ACCOUNT_CONFLICT'],
      async handle({ user }) {
        const { offering, isIneligible } = await cached.eligibilityAnswer(user);
        if (isIneligible) return { status: 'ineligible' as const, eligibility: null };
        if (offering) return { status: 'eligible' as const, eligibility: offering };
        const status = (await cached.isAwaitingCheck(user)) ? ('pending' as const) : ('unknown' as const);
        return { status, eligibility: null };
      },
    }),

    route({
      method: 'post',
      path: '/api/account/eligibility',
      summary: "Ask staff to check the customer's address",
      status: 202,
      reply: z.object({ status: z.literal('pending'), caseId: z.string() }),
      errors: [
        'ACCOUNT_CONFLICT',
        'ADDRESS_INCOMPLETE',
        'IDEMPOTENCY_KEY_REUSED',
        ...runErrors('SALESFORCE'),
      ],
      async handle(input) {
        const { sfAccountId, whmcsClientId } = input.user;
        const { address } = await whmcs.getClient(whmcsClientId);
        if (!isComplete(address)) throw new Refusal('ADDRESS_INCOMPLETE');
        const { caseId } = await requestFromStaff(dependencies, input, {
          workflowId: accountWorkflowIds.eligibilityCheck(sfAccountId),
          summary: 'Ask for an eligibility check',
          newCase: eligibilityCase(sfAccountId, address),
        });
        await store.cache.dropQuietly(cacheTags.account(sfAccountId));
        return { status: 'pending' as const, caseId };
      },
    }),
  ];
}
