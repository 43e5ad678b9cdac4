import { z } from 'zod';
import type { Applicant } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { processIds, workflowIds } from '../../../domain/ids.ts';
import { address } from '../../../domain/input/address.ts';
import { dateOfBirth } from '../../../domain/input/dates.ts';
import { line, optional } from '../../../domain/input/fold.ts';
import {
  customerNumber,
  firstName,
  gender,
  lastName,
  newPassword,
  phone,
} from '../../../domain/input/person.ts';
import type { User } from '../../../store/users.ts';
import { signup } from '../../../workflows/index.ts';
import { authResult, signIn } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { awaitOutcome, FOR_CUSTOMER } from '../../runs.ts';

const signupBody = z.object({
  sessionToken: z.string().min(1).max(200),
  password: newPassword,
  acceptTerms: z.literal(true),
  firstName,
  lastName,
  phone,
  address,
  company: optional(line(120)),
  dateOfBirth: optional(dateOfBirth),
  gender: optional(gender),
  sfNumber: optional(customerNumber),
  marketingConsent: z.boolean().optional(),
});

export function signupRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;

  /** Parallel requests all join one run, whose user may have another request's password. */
  async function signUp(applicant: Applicant, password: string): Promise<User> {
    let user = await store.users.findByEmail(applicant.email);
    if (!user) {
      const emailHash = store.pseudonym(applicant.email);
      const { attempt } = await store.processes.standing(processIds.signup(emailHash));
      const credentialId = await store.users.holdPassword(
        applicant.email,
        await store.passwords.hash(password),
      );
      const userId = await awaitOutcome(temporal, signup, {
        ...FOR_CUSTOMER,
        workflowId: workflowIds.signup(attempt),
        args: [{ applicant, emailHash, credentialId }],
        staticSummary: 'Sign up a customer',
      });
      user = await store.users.findById(userId);
      if (user?.credentialId === credentialId) return user;
    }
    if (user && (await store.passwords.verify(user.passwordHash, password))) return user;
    throw new Refusal('INVALID_CREDENTIALS');
  }

  return [
    route({
      method: 'post',
      path: '/api/auth/get-started/complete-account',
      summary: 'Make the account of a verified address, and sign in',
      access: 'public',
      body: signupBody,
      reply: authResult,
      errors: ['SESSION_EXPIRED', 'INVALID_CREDENTIALS', 'WRONG_ACCOUNT_STATUS', 'ACCOUNT_CONFLICT'],
      async handle({ body: { sessionToken, password, ...details }, response }) {
        const verified = await store.verifiedEmails.read(sessionToken);
        if (!verified) throw new Refusal('SESSION_EXPIRED');
        if (!['new_customer', 'sf_unmapped'].includes(verified.accountStatus))
          throw new Refusal('WRONG_ACCOUNT_STATUS');
        return signIn(dependencies, response, await signUp({ ...details, email: verified.email }, password));
      },
    }),
  ];
}
