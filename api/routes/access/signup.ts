import { z } from 'zod';
import type { Prefill, SignupRequest } from '../../../domain/customer.ts';
import type { ErrorCode } from '../../../domain/errors.ts';
import { address } from '../../../domain/input/address.ts';
import { dateOfBirth } from '../../../domain/input/dates.ts';
import { line, optional } from '../../../domain/input/fold.ts';
import {
  customerNumber,
  firstName,
  gender,
  language,
  lastName,
  newPassword,
  phone,
  token,
} from '../../../domain/input/person.ts';
import { migration, signup } from '../../../workflows/index.ts';
import { authResult, signIn } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { parseInput } from '../../input.ts';
import { route, type Route, type RouteInput } from '../../route.ts';
import { awaitOutcome, FOR_CUSTOMER, runErrors } from '../../runs.ts';
import { enrol, verifiedPerson } from './enrolment.ts';
import { eligibilityKeyOf } from './guest.ts';

const migrationBody = z.object({
  sessionToken: token,
  password: newPassword,
  acceptTerms: z.literal(true),
  dateOfBirth: optional(dateOfBirth),
  gender: optional(gender),
  language: optional(language),
});

const signupBody = migrationBody.extend({
  firstName: optional(firstName),
  lastName: optional(lastName),
  phone: optional(phone),
  address: optional(address),
  company: optional(line(120)),
  sfNumber: optional(customerNumber),
  marketingConsent: z.boolean().optional(),
});

type SignupBody = z.output<typeof signupBody>;

const requiredDetails = z.object({ firstName, lastName, phone, address });

/** What the body leaves out comes from the prefill, and must pass the same checks. */
function applicantFrom(email: string, body: SignupBody, prefill: Prefill = {}): SignupRequest['applicant'] {
  const { company, dateOfBirth, gender, sfNumber, marketingConsent, language } = body;
  const details = parseInput(requiredDetails, {
    firstName: body.firstName ?? prefill.firstName,
    lastName: body.lastName ?? prefill.lastName,
    phone: body.phone ?? prefill.phone,
    address: body.address ?? prefill.address,
  });
  return { email, ...details, company, dateOfBirth, gender, sfNumber, marketingConsent, language };
}

const errors: ErrorCode[] = [
  'SESSION_EXPIRED',
  'INVALID_CREDENTIALS',
  'ACCOUNT_LOCKED',
  'WRONG_ACCOUNT_STATUS',
  'ACCOUNT_CONFLICT',
  'UNKNOWN_CUSTOMER_NUMBER',
  'RATE_LIMITED',
  ...runErrors('SALESFORCE', 'WHMCS'),
];

export function signupRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;
  const trustsNumber = dependencies.settings.access.trustsCustomerNumber;

  async function signUp(
    { body, request, response }: RouteInput<'public', unknown, unknown, SignupBody>,
    { withEligibility }: { withEligibility: boolean },
  ) {
    const { email, prefill } = await verifiedPerson(dependencies, body.sessionToken, [
      'new_customer',
      'sf_unmapped',
    ]);
    const applicant = applicantFrom(email, body, prefill);
    const eligibilityKey = withEligibility ? eligibilityKeyOf(dependencies, applicant) : undefined;
    const user = await enrol(
      dependencies,
      request,
      { email, password: body.password },
      (workflowId, enrolment) =>
        awaitOutcome(temporal, signup, {
          ...FOR_CUSTOMER,
          workflowId,
          args: [{ ...enrolment, applicant, eligibilityKey }],
          staticSummary: 'Sign up a customer',
        }),
    );
    // The Case is optional, so the reply names it only if it is there by now.
    const opened = eligibilityKey ? await store.ledger.find(eligibilityKey) : undefined;
    const eligibilityCaseId = typeof opened?.result === 'string' ? opened.result : undefined;
    return { ...(await signIn(dependencies, response, user)), eligibilityCaseId };
  }

  return [
    route({
      method: 'post',
      path: '/api/auth/get-started/complete-account',
      summary: 'Make the account of a verified address, and sign in',
      access: 'public',
      body: signupBody,
      reply: authResult,
      errors,
      handle: (input) => signUp(input, { withEligibility: false }),
    }),

    route({
      method: 'post',
      path: '/api/auth/get-started/signup-with-eligibility',
      summary: 'Make the account, ask staff whether its address can get Internet, and sign in',
      access: 'public',
      body: signupBody,
      reply: authResult.extend({ eligibilityCaseId: z.string().optional() }),
      errors,
      handle: (input) => signUp(input, { withEligibility: true }),
    }),

    route({
      method: 'post',
      path: '/api/auth/get-started/migrate-whmcs-account',
      summary: 'Give an existing WHMCS client a portal account, and sign in',
      access: 'public',
      body: migrationBody,
      reply: authResult,
      errors,
      async handle({ body: { sessionToken, password, dateOfBirth, gender, language }, request, response }) {
        const { email } = await verifiedPerson(dependencies, sessionToken, ['whmcs_unmapped']);
        const user = await enrol(dependencies, request, { email, password }, (workflowId, enrolment) =>
          awaitOutcome(temporal, migration, {
            ...FOR_CUSTOMER,
            workflowId,
            args: [{ ...enrolment, applicant: { email, dateOfBirth, gender, language }, trustsNumber }],
            staticSummary: 'Give a WHMCS client a portal account',
          }),
        );
        return signIn(dependencies, response, user);
      },
    }),
  ];
}
