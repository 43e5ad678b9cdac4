import { z } from 'zod';
import { accessIds } from '../../../domain/access/ids.ts';
import type { Profile } from '../../../domain/customer.ts';
import { address } from '../../../domain/input/address.ts';
import { email, firstName, lastName } from '../../../domain/input/person.ts';
import { guestEligibility } from '../../../workflows/index.ts';
import type { ApiDependencies } from '../../context.ts';
import { limitByEmail } from '../../limits.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, withinDeadline } from '../../runs.ts';

export const eligibilityKeyOf = ({ store }: ApiDependencies, { email, address }: Profile): string =>
  accessIds.eligibility(store.pseudonym(JSON.stringify([email, address])));

export function guestRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;
  return [
    route({
      method: 'post',
      path: '/api/auth/get-started/guest-eligibility',
      summary: 'Ask staff whether an address can get Internet, without an account',
      access: 'public',
      body: z.object({ email, firstName, lastName, address }),
      reply: z.object({ submitted: z.literal(true), handoffToken: z.string() }),
      errors: ['RATE_LIMITED', 'STILL_PROCESSING'],
      async handle({ body: guest, request }) {
        await limitByEmail(dependencies, request, 'guest-eligibility', guest.email);
        // Not waited for: how long the run takes would tell whether the email is known.
        await withinDeadline(temporal, () =>
          temporal.workflow.start(guestEligibility, {
            ...FOR_CUSTOMER,
            workflowId: eligibilityKeyOf(dependencies, guest),
            workflowIdConflictPolicy: 'USE_EXISTING',
            args: [guest],
            staticSummary: "Open a guest's eligibility Case",
          }),
        );
        return { submitted: true as const, handoffToken: await store.guests.issue(guest) };
      },
    }),
  ];
}
